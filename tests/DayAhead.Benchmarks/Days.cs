using DayAhead.Files.Days;
using DayAhead.Markets.Model;

namespace DayAhead.Benchmarks;

internal static class Days
{
    /// <exception cref="BadInputException">The day has errors.</exception>
    public static Day Read(string path, DayOverrides? overrides = null)
    {
        var reading = DayReader.Read(DayLoader.Load(path), overrides ?? DayOverrides.None);
        return reading.Day ?? throw new BadInputException(reading.Errors);
    }
}
