using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.Conditions;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;
using Coterie.Formats.Times;

namespace Coterie.Formats.EdgeRows;

/// <summary>The cell of one column that a condition compares. Its numbers may be spelt as weights are.</summary>
/// <param name="times">Null unless this is the column of the times.</param>
internal sealed class ComparedCell(InputFile file, int column, DecimalMark mark, TimeCells? times) : IRowCell
{
    // As in #VALUE! and -Infinity.
    private const int LongestPlaceholder = 9;

    private TableRow? _row;
    private bool _hasNotedText;

    /// <summary>Whether it is compared with nothing but numbers or times, so that <c>NA</c> means no value.</summary>
    public required bool IsQuantity { get; init; }

    /// <summary>Whether a comparison has needed this row's time, and found none.</summary>
    public bool LacksTime { get; private set; }

    /// <summary>Null if no number so far has had a mark.</summary>
    public bool? CommaIsDecimal { get; private set; }

    public ReadOnlySpan<byte> Text => _row!.Name(column);

    /// <returns>Whether the cell has a value.</returns>
    public bool MoveTo(TableRow row)
    {
        _row = row;
        LacksTime = false;
        ReadOnlySpan<byte> text = Text;
        bool mayBePlaceholder = IsQuantity && text.Length <= LongestPlaceholder && !text.ContainsAnyInRange((byte)'1', (byte)'9');
        return !text.IsEmpty && !(mayBePlaceholder && text[0] != '0' && NumberCells.IsMissing(Encoding.UTF8.GetString(text)));
    }

    public double? ReadNumber()
    {
        ReadOnlySpan<byte> cell = Text;
        int point = cell.IndexOf((byte)'.');
        bool mayBeGrouped = DecimalMark.MayGroupByPoint(cell, point) && (mark.IsComma ?? CommaIsDecimal ?? mark.ExpectsComma);
        if (!mayBeGrouped && Numbers.TryParse(cell, out double number))
        {
            CommaIsDecimal ??= point >= 0 ? false : null;
            return double.IsFinite(number) ? number : null;
        }

        return char.IsAsciiLetter((char)cell[0]) ? null : ReadSpelt(Encoding.UTF8.GetString(cell));
    }

    public long? ReadTime()
    {
        if (times is not null)
        {
            long? own = times.Parse(_row!);
            LacksTime = own is null;
            return own;
        }

        long? time = WrittenTimes.ParseYearFirst(Text);
        if (time is null && !_hasNotedText)
        {
            _hasNotedText = true;
            file.Note(
                $"--where compared {SafeText.Quote(Text)} on line {_row!.Line} with a time as text, since it is not in ISO 8601; " +
                "other forms are read only in the column of --time-column.");
        }

        return time;
    }

    private double? ReadSpelt(string cell)
    {
        bool hasMark = cell.AsSpan().ContainsAny('.', ',') && WeightCells.IsAmount(cell);
        bool commaIsDecimal = hasMark && mark.IsCommaIn(cell, _row!.Line);
        CommaIsDecimal ??= hasMark ? commaIsDecimal : null;
        return NumberCells.Parse(cell, commaIsDecimal);
    }
}
