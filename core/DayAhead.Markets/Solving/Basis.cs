namespace DayAhead.Markets.Solving;

/// <summary>Where each variable and row stands in a simplex basis, in HiGHS's codes.</summary>
internal sealed record Basis(int[] Variables, int[] Rows)
{
    /// <summary>The code for a row that does not bind, or a variable between its bounds.</summary>
    public const int Basic = 1;

    private const int AtLower = 0;
    private const int AtUpper = 2;

    /// <summary>Whatever is between its limits at a point. The solver completes it.</summary>
    public static Basis At(LinearModel model, double[] values) => new(
        [.. values.Select((value, variable) => StateOf(value, model.Lower[variable], model.Upper[variable]))],
        [.. Enumerable.Range(0, model.RowCount)
            .Select(row => StateOf(model.Rows.Dot(row, values), model.RowLower[row], model.RowUpper[row]))]);

    /// <summary>For the same model after it has grown: new variables are at their lower bounds, and new rows do not bind.</summary>
    public Basis ExtendedTo(LinearModel model) => new(
        [.. Variables, .. Enumerable.Repeat(AtLower, model.VariableCount - Variables.Length)],
        [.. Rows, .. Enumerable.Repeat(Basic, model.RowCount - Rows.Length)]);

    private static int StateOf(double value, double lowest, double highest) =>
        value <= lowest + Tolerances.Mw ? AtLower : value >= highest - Tolerances.Mw ? AtUpper : Basic;
}
