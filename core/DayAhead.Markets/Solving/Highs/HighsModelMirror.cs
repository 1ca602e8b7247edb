using System.Runtime.InteropServices;
using static DayAhead.Markets.Solving.Highs.HighsApi;

namespace DayAhead.Markets.Solving.Highs;

/// <summary>Keeps HiGHS's copy of a model in step with ours by sending only what differs, so that its basis survives.</summary>
internal sealed class HighsModelMirror(HighsHandle highs, LinearModel model)
{
    private readonly List<double> cost = [];
    private readonly SentBounds columns = new();
    private readonly SentBounds rows = new();
    private int entriesSent;
    private bool integersSent;

    public bool HasBeenSent => columns.Count > 0;

    public void Update(bool withIntegers)
    {
        SendChanges();
        SendAdditions();
        Check(ChangeOffset(highs, model.Offset));
        if (withIntegers)
        {
            int[] integrality = [.. model.IsInteger.ToArray().Select(flag => flag ? 1 : 0)];
            Check(ChangeIntegrality(highs, 0, integrality.Length - 1, integrality));
        }
        else if (integersSent)
        {
            Check(ClearIntegrality(highs));
        }

        integersSent = withIntegers;
    }

    private void SendChanges()
    {
        var sentCost = CollectionsMarshal.AsSpan(cost);
        var currentCost = model.Cost[..cost.Count];
        if (!currentCost.SequenceEqual(sentCost))
        {
            currentCost.CopyTo(sentCost);
            Check(ChangeCosts(highs, 0, cost.Count - 1, sentCost));
        }

        if (columns.TakeChanges(model.Lower, model.Upper) is var (changedColumns, lower, upper))
        {
            Check(ChangeColumnBounds(highs, changedColumns.Length, changedColumns, lower, upper));
        }

        if (rows.TakeChanges(model.RowLower, model.RowUpper) is var (changedRows, rowLower, rowUpper))
        {
            Check(ChangeRowBounds(highs, changedRows.Length, changedRows, rowLower, rowUpper));
        }
    }

    private void SendAdditions()
    {
        var added = model.Entries[entriesSent..];
        var (firstColumn, firstRow) = (columns.Count, rows.Count);
        if (model.VariableCount > firstColumn)
        {
            var matrix = SparseMatrix.ByColumn(added, firstColumn, model.VariableCount, firstRow);
            Check(AddColumns(
                highs, matrix.Count, model.Cost[firstColumn..], model.Lower[firstColumn..], model.Upper[firstColumn..],
                matrix.Values.Length, matrix.Starts, matrix.Indices, matrix.Values));
            cost.AddRange(model.Cost[firstColumn..]);
            columns.Extend(model.Lower, model.Upper);
        }

        if (model.RowCount > firstRow)
        {
            var matrix = SparseMatrix.ByRow(added, firstRow, model.RowCount);
            Check(AddRows(
                highs, matrix.Count, model.RowLower[firstRow..], model.RowUpper[firstRow..],
                matrix.Values.Length, matrix.Starts, matrix.Indices, matrix.Values));
            rows.Extend(model.RowLower, model.RowUpper);
        }

        entriesSent = model.Entries.Length;
    }

    private sealed class SentBounds
    {
        private readonly List<double> lower = [];
        private readonly List<double> upper = [];

        public int Count => lower.Count;

        public void Extend(ReadOnlySpan<double> currentLower, ReadOnlySpan<double> currentUpper)
        {
            upper.AddRange(currentUpper[Count..]);
            lower.AddRange(currentLower[Count..]);
        }

        public (int[] Set, double[] Lower, double[] Upper)? TakeChanges(
            ReadOnlySpan<double> currentLower, ReadOnlySpan<double> currentUpper)
        {
            List<int> changed = [];
            for (var index = 0; index < Count; index++)
            {
                if (lower[index] != currentLower[index] || upper[index] != currentUpper[index])
                {
                    lower[index] = currentLower[index];
                    upper[index] = currentUpper[index];
                    changed.Add(index);
                }
            }

            return changed.Count == 0
                ? null
                : ([.. changed], [.. changed.Select(index => lower[index])], [.. changed.Select(index => upper[index])]);
        }
    }
}
