using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.Text;

namespace Coterie.Formats.Tables;

/// <summary>
/// Reads the weights of one table, which are spelt as numeric attributes are. They have decimal points or decimal commas, but not both,
/// and the first weight that can be read in only one way decides for those that can be read in two, such as 1,234.
/// </summary>
/// <param name="allCells">Makes another pass over the weights.</param>
internal sealed class WeightCells(InputFile file, byte separator, Func<IEnumerable<string>> allCells)
{
    private long _pointLine;
    private long _commaLine;
    private bool? _commaIsDecimal;

    /// <summary>Whether the cell is a number in any spelling.</summary>
    public static bool IsAmount(string cell) => Numbers.IsNumeric(cell)
        || (cell.Length > 0 && !char.IsLetter(cell[0]) && (NumberCells.Parse(cell, false) ?? NumberCells.Parse(cell, true)) is not null);

    public double Parse(ReadOnlySpan<byte> cell, long line)
    {
        int point = cell.IndexOf((byte)'.');

        // Only where decimal commas are to be expected is 1.234 worth a search for them.
        bool mayBeGrouped = point > 0 && cell.Length - point == ".000".Length && (_commaIsDecimal ?? (separator == ';' || _commaLine > 0));
        if (mayBeGrouped || !Numbers.TryParseWeight(cell, out double weight))
        {
            return ParseSpelt(cell, line);
        }

        if (point >= 0 && _pointLine == 0)
        {
            RecordMark(commaIsDecimal: false, cell, line);
        }

        return weight;
    }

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

    private double ParseSpelt(ReadOnlySpan<byte> cell, long line)
    {
        string text = Encoding.UTF8.GetString(cell);
        bool hasMark = cell.ContainsAny((byte)'.', (byte)',');
        bool commaIsDecimal = hasMark && IsAmount(text) && (NeedsComma(text) ?? Decide(text, line));
        double? amount = NumberCells.Parse(text, commaIsDecimal);
        if (amount is null or < 0 || (amount == 0 && Numbers.TryParse(cell, out _)))
        {
            return Numbers.ParseWeight(cell, file, line);
        }

        if (hasMark && (commaIsDecimal ? _commaLine : _pointLine) == 0)
        {
            RecordMark(commaIsDecimal, cell, line);
        }

        return amount.Value;
    }

    /// <summary>Whether commas are decimal, for a cell that does not show it.</summary>
    private bool Decide(string cell, long line)
    {
        if (_commaIsDecimal is { } known)
        {
            return known;
        }

        bool? shown = allCells().Select(NeedsComma).FirstOrDefault(needsComma => needsComma is not null);
        _commaIsDecimal = shown ?? (separator == ';' && cell.Contains(','));
        if (shown is null)
        {
            string value = AttributeValue.Show(NumberCells.Parse(cell, _commaIsDecimal.Value)!);
            file.Note(
                $"The weight {SafeText.Quote(cell)} on line {line} was read as {value}, " +
                "though its mark may be for decimals or thousands; if that is wrong, write plain numbers.");
        }

        return _commaIsDecimal.Value;
    }

    private void RecordMark(bool commaIsDecimal, ReadOnlySpan<byte> cell, long line)
    {
        _commaLine = commaIsDecimal ? line : _commaLine;
        _pointLine = commaIsDecimal ? _pointLine : line;
        if (_pointLine > 0 && _commaLine > 0)
        {
            throw file.ErrorAt(
                line, $"the weight on line {_commaLine} has a comma and that on line {_pointLine} a point, so one may mark thousands");
        }

        if (commaIsDecimal)
        {
            file.Note($"The weights, such as {SafeText.Quote(cell)} on line {line}, were read with a comma as their decimal point.");
        }
    }
}
