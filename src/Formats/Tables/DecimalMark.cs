using Coterie.Formats.Attributes;

namespace Coterie.Formats.Tables;

/// <summary>
/// Whether the numbers of one column have a decimal comma or a decimal point.
/// The first number that can be read in only one way decides for those that can be read in two, such as 1,234.
/// </summary>
/// <param name="noun">What a note calls such a number.</param>
/// <param name="allCells">Makes another pass over the column.</param>
/// <param name="wasComma">What the rows had that this file continues. It counts where the file shows nothing.</param>
internal sealed class DecimalMark(InputFile file, byte separator, string noun, Func<IEnumerable<string>> allCells, bool? wasComma = null)
{
    /// <summary>Null until a number has needed the decision.</summary>
    public bool? IsComma { get; private set; }

    public bool? WasComma => wasComma;

    /// <summary>Whether the table is of a kind that has decimal commas.</summary>
    public bool ExpectsComma => separator == ';' || wasComma == true;

    /// <summary>Whether the cell is like 1.234, whose point may mark thousands.</summary>
    public static bool MayGroupByPoint(ReadOnlySpan<byte> cell, int point) => point > 0 && cell.Length - point == ".000".Length;

    /// <param name="cell">A number with a point or a comma.</param>
    public bool IsCommaIn(string cell, long line) => NeedsComma(cell) ?? IsComma ?? Decide(cell, line);

    /// <summary>Whether the cell can be read only with a decimal comma, or only with a point. Null if with both or neither.</summary>
    private static bool? NeedsComma(string cell)
    {
        if (!cell.AsSpan().ContainsAny('.', ','))
        {
            return null;
        }

        bool fitsComma = NumberCells.Parse(cell, commaIsDecimal: true) is not null;
        bool fitsPoint = NumberCells.Parse(cell, commaIsDecimal: false) is not null;
        return fitsComma == fitsPoint ? null : fitsComma;
    }

    private bool Decide(string cell, long line)
    {
        bool? shown = allCells().Select(NeedsComma).FirstOrDefault(needsComma => needsComma is not null) ?? wasComma;
        IsComma = shown ?? (separator == ';' && cell.Contains(','));
        if (shown is null)
        {
            string value = AttributeValue.Show(NumberCells.Parse(cell, IsComma.Value)!);
            file.Note(
                $"The {noun} {SafeText.Quote(cell)} on line {line} was read as {value}, " +
                "though its mark may be for decimals or thousands; if that is wrong, write plain numbers.");
        }

        return IsComma.Value;
    }
}
