using DayAhead.Markets.Model;
using DayAhead.Testing;

namespace DayAhead.Benchmarks.Clearing;

/// <summary>Seeded variations on a day's loads.</summary>
internal static class LoadScenarios
{
    public static string Sample => Repository.PathOf("samples/province");

    /// <summary>The same day with each load moved by a few percent: in part together, in part through the day, in part alone.</summary>
    public static Market Of(Market market, int seed)
    {
        var random = new Random(seed);
        var periods = market.Horizon.Periods;
        var (level, swing, phase) = (0.06 * (random.NextDouble() - 0.5), 0.02 * random.NextDouble(), random.NextDouble() * Math.Tau);
        return market with { Loads = [.. market.Loads.Select(load => Moved(load, 1 + level + (0.04 * (random.NextDouble() - 0.5))))] };

        Load Moved(Load load, double factor) => load with
        {
            Mw = Series.From(periods, period => load.Mw[period] * (factor + (swing * Math.Sin(phase + (Math.Tau * period / periods))))),
        };
    }

    /// <summary>Writes the sample's first scenario as a day with the loads of each of these markets.</summary>
    /// <returns>The day's folder.</returns>
    public static string WriteSample(ScratchFolder scratch, string folder, IReadOnlyList<Market> markets)
    {
        var names = File.ReadLines(Path.Combine(Sample, "scenarios.csv")).Skip(1).Select(line => line.Split(',')[0]).ToList();
        foreach (var table in Directory.GetFiles(Sample, "*.csv"))
        {
            Write(Path.GetFileName(table), File.ReadLines(table).Select(line => line.Split(','))
                .Where(cells => !cells.Intersect(names.Skip(1)).Any())
                .Select(cells => string.Join(',', cells.Select(cell => cell == names[0] ? "" : cell))));
        }

        var loads =
            from market in markets.Index()
            from load in market.Item.Loads
            from period in Enumerable.Range(0, market.Item.Horizon.Periods)
            select $"{load.Name},{load.Bus},s{market.Index},{period + 1},{load.Mw[period]}";
        Write("loads.csv", loads.Prepend("load,bus,scenario,period,mw"));
        Write("scenarios.csv", markets.Select((_, index) => $"s{index}").Prepend("scenario"));
        Write("day.json", [$$"""
            { "version": 1, "date": "2026-07-15", "periods": 96, "periodMinutes": 15, "currency": "CNY",
              "priceFloor": -80, "priceCap": 1500, "studies": { "clearing": { "gap": {{ClearingRuns.Gap}} } } }
            """]);
        return scratch.PathOf(folder);

        void Write(string name, IEnumerable<string> lines) => scratch.Write($"{folder}/{name}", string.Join('\n', lines));
    }
}
