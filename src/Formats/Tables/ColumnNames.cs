using System.Globalization;

namespace Coterie.Formats.Tables;

/// <summary>The usual wordings of an edge table's header, in any case and punctuation.</summary>
/// <remarks>Every table is checked against these, and lists of words start faster than regular expressions do.</remarks>
internal static class ColumnNames
{
    private static readonly string[] SourceWords = ["source", "src", "from", "start", "sender", "origin", "payer", "follower"];

    private static readonly string[] TargetWords =
        ["target", "tgt", "dst", "dest", "destination", "to", "end", "receiver", "recipient", "payee", "followee"];

    // The parts that may stand around such a word, as in "node_from" or "Target Account ID".
    private static readonly string[] Prefixes = ["", "node", "vertex", "id"];
    private static readonly string[] Nouns = ["", "node", "vertex", "user", "account", "address"];
    private static readonly string[] Suffixes = ["", "id", "name"];

    public static bool IsSource(string cell) => IsMadeOf(Plain(cell), [Prefixes, SourceWords, Nouns, Suffixes]);

    public static bool IsTarget(string cell) => IsMadeOf(Plain(cell), [Prefixes, TargetWords, Nouns, Suffixes]);

    public static bool HasBothEnds(string[] cells) => cells.Any(IsSource) && cells.Any(IsTarget);

    /// <summary>The column with exactly this title, or else the first whose title differs only in case and punctuation, or null.</summary>
    public static int? ByTitle(string[] titles, string wanted)
    {
        int exact = Array.IndexOf(titles, wanted);
        return exact >= 0 ? exact : BySimilarTitle(titles, wanted);
    }

    public static int? BySimilarTitle(string[] titles, string wanted)
    {
        int column = Array.FindIndex(titles, title => Same(title, wanted));
        return column >= 0 ? column : null;
    }

    /// <summary>The column that a user means by a number from 1, or null.</summary>
    public static int? ByNumber(string wanted, int width)
    {
        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber && number >= 1 && number <= width ? number - 1 : null;
    }

    public static bool Same(string cell, string wanted) => Plain(cell) == Plain(wanted);

    /// <summary>Whether this is the title of the row numbers that pandas and R write in front.</summary>
    public static bool IsRowIndex(string cell) => Plain(cell) is "" or "unnamed0" or "index";

    /// <summary>The shared part of a pair such as <c>author1</c> and <c>author2</c>, or <c>user_a</c> and <c>user_b</c>.</summary>
    /// <returns>Null if the titles are no such pair.</returns>
    public static string? StemOfPair(string first, string second)
    {
        if (first.Length <= 2 || first.Length != second.Length || first[..^1] != second[..^1])
        {
            return null;
        }

        bool isNumbered = !char.IsAsciiDigit(first[^2]) && first[^1] == '1' && second[^1] == '2';
        bool isLettered = first[^2] is '_' or ' ' && first[^1] is 'a' or 'A' && second[^1] is 'b' or 'B';
        return isNumbered || isLettered ? first[..^1] : null;
    }

    private static string Plain(string cell) => string.Concat(cell.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether the text consists of one word from each list, in their order.</summary>
    private static bool IsMadeOf(ReadOnlySpan<char> text, ReadOnlySpan<string[]> lists)
    {
        if (lists.IsEmpty)
        {
            return text.IsEmpty;
        }

        foreach (string word in lists[0])
        {
            if (text.StartsWith(word) && IsMadeOf(text[word.Length..], lists[1..]))
            {
                return true;
            }
        }

        return false;
    }
}
