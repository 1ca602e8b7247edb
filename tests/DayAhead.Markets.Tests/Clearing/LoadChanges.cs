using DayAhead.Markets.Model;

namespace DayAhead.Markets.Tests.Clearing;

internal static class LoadChanges
{
    /// <param name="change">The MW to add, by load and period.</param>
    public static Market WithLoads(this Market market, Func<int, int, double> change) => market with
    {
        Loads = [.. market.Loads.Select((load, index) =>
            load with { Mw = Series.From(market.Horizon.Periods, period => load.Mw[period] + change(index, period)) })],
    };
}
