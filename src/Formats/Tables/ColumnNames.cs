using System.Globalization;
using System.Text.RegularExpressions;

namespace Coterie.Formats.Tables;

/// <summary>The usual wordings of an edge table's header, in any case and punctuation.</summary>
internal static partial class ColumnNames
{
    public static bool IsSource(string cell) => Source().IsMatch(Plain(cell));

    public static bool IsTarget(string cell) => Target().IsMatch(Plain(cell));

    public static bool HasBothEnds(string[] cells) => cells.Any(IsSource) && cells.Any(IsTarget);

    /// <summary>The column that a user means by a number from 1, or null.</summary>
    public static int? ByNumber(string wanted, int width) =>
        int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= width ? number - 1 : null;

    public static bool Same(string cell, string wanted) => Plain(cell) == Plain(wanted);

    /// <summary>The row numbers that pandas and R write in front.</summary>
    public static bool IsRowIndex(string cell) => Plain(cell) is "" or "unnamed0" or "index";

    /// <summary>The shared part of a pair such as <c>author1</c> and <c>author2</c>, or <c>user_a</c> and <c>user_b</c>; else null.</summary>
    public static string? StemOfPair(string first, string second) =>
        first.Length > 2 && first.Length == second.Length && first[..^1] == second[..^1]
        && (first[^2], char.ToLowerInvariant(first[^1]), char.ToLowerInvariant(second[^1])) is (not (>= '0' and <= '9'), '1', '2') or ('_' or ' ', 'a', 'b')
            ? first[..^1]
            : null;

    private static string Plain(string cell) => string.Concat(cell.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex("^(node|vertex|id)?(source|src|from|start|sender|origin|payer|follower)(node|vertex|user|account|address)?(id|name)?$")]
    private static partial Regex Source();

    [GeneratedRegex(
        "^(node|vertex|id)?(target|tgt|dst|dest|destination|to|end|receiver|recipient|payee|followee)(node|vertex|user|account|address)?(id|name)?$")]
    private static partial Regex Target();
}
