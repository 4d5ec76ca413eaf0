using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.Text;

namespace Coterie.Formats.Tables;

/// <summary>
/// Reads the weights of one table, which are spelt as numeric attributes are. They have decimal points or decimal commas, but not both.
/// </summary>
internal sealed class WeightCells(InputFile file, DecimalMark mark)
{
    private long _pointLine;
    private long _commaLine;

    /// <summary>Null if no weight so far has had a mark.</summary>
    public bool? CommaIsDecimal => _commaLine > 0 ? true : _pointLine > 0 ? false : null;

    /// <summary>Whether the cell is a number in any spelling.</summary>
    public static bool IsAmount(string cell) => Numbers.IsNumeric(cell)
        || (cell.Length > 0 && !char.IsLetter(cell[0]) && (NumberCells.Parse(cell, false) ?? NumberCells.Parse(cell, true)) is not null);

    public double Parse(ReadOnlySpan<byte> cell, long line) =>
        TryParse(cell, line, out double weight) ? weight : throw file.ErrorAt(line, Numbers.DescribeBadWeight(cell));

    /// <exception cref="InputException">The weights have both marks, and none can be trusted.</exception>
    public bool TryParse(ReadOnlySpan<byte> cell, long line, out double weight)
    {
        int point = cell.IndexOf((byte)'.');

        // Only where decimal commas are to be expected is 1.234 worth a search for them.
        bool mayBeGrouped = DecimalMark.MayGroupByPoint(cell, point) && (mark.IsComma ?? (mark.ExpectsComma || _commaLine > 0));
        if (mayBeGrouped || !Numbers.TryParseWeight(cell, out weight))
        {
            return TryParseSpelt(cell, line, out weight);
        }

        if (point >= 0 && _pointLine == 0)
        {
            RecordMark(commaIsDecimal: false, cell, line);
        }

        return true;
    }

    private bool TryParseSpelt(ReadOnlySpan<byte> cell, long line, out double weight)
    {
        string text = Encoding.UTF8.GetString(cell);
        bool hasMark = cell.ContainsAny((byte)'.', (byte)',');
        bool commaIsDecimal = hasMark && IsAmount(text) && mark.IsCommaIn(text, line);
        double? amount = NumberCells.Parse(text, commaIsDecimal);
        if (amount is null or < 0 || (amount == 0 && Numbers.TryParse(cell, out _)))
        {
            return Numbers.TryParseWeight(cell, out weight);
        }

        if (hasMark && (commaIsDecimal ? _commaLine : _pointLine) == 0)
        {
            RecordMark(commaIsDecimal, cell, line);
        }

        weight = amount.Value;
        return true;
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

        if (commaIsDecimal && mark.WasComma != true)
        {
            file.Note($"The weights, such as {SafeText.Quote(cell)} on line {line}, were read with a comma as their decimal point.");
        }
    }
}
