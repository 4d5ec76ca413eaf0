namespace Coterie.Formats.Conditions;

/// <summary>
/// A test of a row's cells, such as <c>kind in (merchant, "state bank") and not (amount &lt; 1000)</c>.
/// It knows its columns only by name, so the rows may be those of any table. Any number of threads may use it.
/// </summary>
public sealed class Condition
{
    private readonly Predicate<object?[]> _test;

    internal Condition(IReadOnlyList<ComparedColumn> compared, Predicate<object?[]> test)
    {
        Compared = compared;
        Columns = [.. compared.Select(column => column.Name)];
        _test = test;
    }

    /// <summary>The names of the columns that it compares. Names that differ only in case count once.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>More about each of <see cref="Columns"/>.</summary>
    internal IReadOnlyList<ComparedColumn> Compared { get; }

    /// <param name="option">What an error calls the text, such as <c>--exclude-where</c>.</param>
    /// <exception cref="InputException">The text is no condition. The message says where it goes wrong.</exception>
    public static Condition Parse(string text, string option) => new ConditionParser(new(text, option)).Parse();

    /// <param name="cells">For each of <see cref="Columns"/>: text, a double, terms, a file's cell, or null if it is empty.</param>
    public bool Matches(object?[] cells) => _test(cells);
}
