namespace Coterie.Engine.Tables;

internal static class RowOrder
{
    /// <summary>The rows that the options ask for. Those without a key come last, and equal ones stay in their order.</summary>
    /// <param name="keys">One for each row.</param>
    public static int[] Page<TKey>(int[] rows, TKey?[] keys, TableOptions options, IComparer<TKey?>? comparer = null)
    {
        comparer ??= Comparer<TKey?>.Default;
        Comparer<int> byKey = Comparer<int>.Create((a, b) => (keys[a], keys[b]) switch
        {
            (null, null) => 0,
            (null, _) => 1,
            (_, null) => -1,
            _ => options.Descending ? comparer.Compare(keys[b], keys[a]) : comparer.Compare(keys[a], keys[b]),
        });

        // LINQ sorts only as much as the page needs.
        return [.. Enumerable.Range(0, rows.Length).Order(byKey).Skip(options.Offset).Take(options.Limit).Select(place => rows[place])];
    }

    /// <summary>The same for rows that are in order already.</summary>
    public static int[] Page(int[] rows, TableOptions options) =>
        [.. (options.Descending ? Enumerable.Reverse(rows) : rows).Skip(options.Offset).Take(options.Limit)];
}
