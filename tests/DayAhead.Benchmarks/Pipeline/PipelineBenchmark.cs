using System.Diagnostics;
using System.Globalization;
using Azure.Data.Tables;
using DayAhead.Pipeline;
using DayAhead.Testing;
using static DayAhead.Benchmarks.Commands;

namespace DayAhead.Benchmarks.Pipeline;

/// <summary>
/// What the pipeline costs over <c>dayahead run</c>: the same days through real processes, from <c>submit --wait</c> starting to its
/// last download. The arguments are the numbers of scenarios.
/// </summary>
internal sealed class PipelineBenchmark : IBenchmark
{
    public string Name => "pipeline";

    public async Task RunAsync(IReadOnlyList<string> arguments)
    {
        int[] sizes = arguments.Count > 0
            ? [.. arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture))]
            : [200, 1000, 2000];
        using var scratch = new ScratchFolder();
        using var up = Start(scratch, null, "up", "--port", "0", "--blob-port", "0", "--queue-port", "0", "--table-port", "0");
        try
        {
            var storage = await ReadStorageAsync(up);
            using var azurite = Process.GetProcessById(
                int.Parse(File.ReadAllText(scratch.PathOf(".dayahead/azurite.pid")), CultureInfo.InvariantCulture));
            Console.WriteLine("scenarios | run | pipeline | pipeline / (1.1 run + 10 s) | history rows | pipeline CPU by process");
            foreach (var scenarios in sizes)
            {
                await CompareAsync(scratch, storage, up, azurite, scenarios);
            }

            up.Kill();
            await azurite.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        }
        finally
        {
            up.Kill();
        }
    }

    private static async Task CompareAsync(ScratchFolder scratch, string storage, Process up, Process azurite, int scenarios)
    {
        var day = ScenarioDay.Write(scratch, scenarios);
        var run = await TimeAsync(scratch, storage, "run", day, "--out", "run");
        var (rowsBefore, hostBefore, azuriteBefore) = (HistoryRows(storage), CpuSeconds(up), CpuSeconds(azurite));
        var submit = await TimeAsync(scratch, storage, "submit", day, "--out", "submit");
        var (host, emulator) = (CpuSeconds(up) - hostBefore, CpuSeconds(azurite) - azuriteBefore);
        RequireSameTables(scratch.PathOf("run"), scratch.PathOf("submit"));

        var pipeline = submit with { CpuSeconds = submit.CpuSeconds + host + emulator };
        Console.WriteLine(
            $"{scenarios} | {run} | {pipeline} | {pipeline.Seconds / ((1.1 * run.Seconds) + 10):0.00} | "
            + $"{HistoryRows(storage) - rowsBefore} | host {host:0.0} s, Azurite {emulator:0.0} s, submit {submit.CpuSeconds:0.0} s");
    }

    // A new generation of an orchestration overwrites its rows from the top, so what remains is as long as its longest history.
    private static int HistoryRows(string storage) =>
        new TableClient(storage, $"{PipelineNames.TaskHub}History").Query<TableEntity>(select: ["RowKey"]).Count();

    private static void RequireSameTables(string expected, string actual)
    {
        var tables = Directory.GetFiles(expected, "*.csv", SearchOption.AllDirectories);
        foreach (var table in tables.Select(path => Path.GetRelativePath(expected, path)))
        {
            if (!File.ReadAllBytes(Path.Combine(expected, table)).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(actual, table))))
            {
                throw new InvalidOperationException($"The pipeline's {table} differs from that of 'dayahead run'.");
            }
        }
    }

    private static async Task<string> ReadStorageAsync(Process up)
    {
        while (await up.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Split('=', 2) is [PipelineNames.StorageConnection, var connection])
            {
                return connection.Trim('\'');
            }
        }

        throw new InvalidOperationException("'dayahead up' did not start.");
    }
}
