using Coterie.Formats.Attributes;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Matrices;

/// <summary>What may stand in a cell of a matrix: a number, a tick, or something that means no edge.</summary>
internal static class MatrixCell
{
    public static bool IsValue(string cell) => WeightCells.IsAmount(cell) || IsBlank(cell) || IsTick(cell);

    public static bool IsTick(string cell) => cell is "x" or "X" or "TRUE" or "True" or "true";

    /// <summary>Whether it means no edge without being a number. An infinite value is a mistake, and not that.</summary>
    public static bool IsBlank(string cell) => cell is "" or "FALSE" or "False" or "false"
        || (NumberCells.IsMissing(cell) && !cell.Contains("inf", StringComparison.OrdinalIgnoreCase));

    public static bool IsZero(string cell) => IsBlank(cell) || (cell[0] is '0' or '-' && !Mantissa(cell).ContainsAnyExcept("0.,-"));

    public static bool IsZeroOrOne(string cell) => IsZero(cell) || IsTick(cell) || IsOne(cell);

    /// <summary>Whether the row is a comment, and not that of a vertex such as <c>#go</c>.</summary>
    public static bool IsComment(string[] cells, bool hasMark) =>
        hasMark && (cells is [_] || cells[0] is [_] or [_, ' ' or '#' or '%', ..] || !cells.Skip(1).All(IsValue));

    private static bool IsOne(string cell) =>
        cell is ['1'] or ['1', '.' or ',', ..] && cell.AsSpan(1).Trim(".,0").Trim("eE+").IsEmpty;

    private static ReadOnlySpan<char> Mantissa(string cell) => cell.Split('e', 'E')[0];
}
