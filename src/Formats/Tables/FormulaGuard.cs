using Coterie.Formats.Text;

namespace Coterie.Formats.Tables;

/// <summary>The apostrophe in front of a cell that keeps a spreadsheet from running the cell as a formula.</summary>
internal static class FormulaGuard
{
    /// <summary>
    /// A cell that already starts with apostrophes before a formula needs another,
    /// so that taking one off when reading always gives the name back.
    /// </summary>
    public static bool IsNeeded(ReadOnlySpan<byte> cell)
    {
        ReadOnlySpan<byte> bare = cell.TrimStart("' "u8);
        return bare is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@' or (byte)'\t' or (byte)'\r', ..] && !IsPlainNumber(bare);
    }

    private static bool IsPlainNumber(ReadOnlySpan<byte> text) => Numbers.TryParse(text, out double value) && double.IsFinite(value);
}
