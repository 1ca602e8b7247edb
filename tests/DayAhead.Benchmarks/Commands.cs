using System.Diagnostics;
using DayAhead.Cli;
using DayAhead.Pipeline;
using DayAhead.Testing;

namespace DayAhead.Benchmarks;

/// <summary>Runs <c>dayahead</c> as a real process in a scratch folder.</summary>
internal static class Commands
{
    public static double CpuSeconds(Process process)
    {
        try
        {
            process.Refresh();
            return process.TotalProcessorTime.TotalSeconds;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return 0;
        }
    }

    // Processor time cannot be read once a process has gone, so it is sampled on the way.
    public static async Task<Timing> TimeAsync(ScratchFolder scratch, string? storage, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(scratch, storage, arguments);
        var ended = process.WaitForExitAsync();
        var cpu = 0.0;
        while (!await ended.EndsWithinAsync(TimeSpan.FromMilliseconds(100)))
        {
            cpu = Math.Max(cpu, CpuSeconds(process));
        }

        return process.ExitCode == ExitCode.Finished
            ? new Timing(Math.Round(clock.Elapsed.TotalSeconds, 1), Math.Round(cpu, 1))
            : throw new InvalidOperationException($"'dayahead {arguments[0]}' ended with exit code {process.ExitCode}.");
    }

    /// <param name="storage">The pipeline's connection string.</param>
    public static Process Start(ScratchFolder scratch, string? storage, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(ICommand).Assembly.Location, .. arguments])
        {
            WorkingDirectory = scratch.Path,
            RedirectStandardOutput = true,
            Environment = { [PipelineNames.StorageConnection] = storage, ["Logging__LogLevel__DayAhead.Pipeline"] = "Warning" },
        };
        return Process.Start(start)!;
    }
}
