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

    // Words that tell two titles of ends apart where all their other words are the same, as in from_station and to_station.
    private static readonly string[] FirstRoles = [.. SourceWords, "send", "citing", "home", "winner", "head", "parent", "ego", "first"];

    private static readonly string[] SecondRoles =
        [.. TargetWords, "receive", "cited", "away", "loser", "tail", "child", "alter", "second"];

    public static bool IsSource(string cell) => IsEnd(cell, SourceWords);

    public static bool IsTarget(string cell) => IsEnd(cell, TargetWords);

    public static bool HasBothEnds(string[] cells) => cells.Any(IsSource) && cells.Any(IsTarget);

    /// <summary>The columns whose titles name the two ends, or null.</summary>
    /// <param name="mayBeEnd">Whether a column's cells allow it.</param>
    public static (int Source, int Target)? FindEnds(string[] titles, Func<int, bool> mayBeEnd)
    {
        return Find("source", IsSource) is { } source && Find("target", IsTarget) is { } target ? (source, target) : null;

        int? Find(string usual, Func<string, bool> fits)
        {
            int[] columns = [.. Enumerable.Range(0, titles.Length).Where(column => fits(titles[column]) && mayBeEnd(column))];
            return columns.Length == 0 ? null : columns.FirstOrDefault(column => Same(titles[column], usual), columns[0]);
        }
    }

    public static int? FindWeight(string[] titles)
    {
        int column = Array.FindIndex(titles, title => Plain(Core(title)) is "weight" or "weights" or "edgeweight");
        return BySimilarTitle(titles, "weight") ?? (column >= 0 ? column : null);
    }

    public static bool MayBeWeight(string title) => WordsOf(title) is [.., "score" or "count" or "amount" or "strength" or "rating"];

    public static bool IsId(string title) => WordsOf(title) is [.., "id" or "ids" or "no" or "nr" or "key" or "uuid"] or ["id", ..];

    /// <summary>Whether the title is that of an id of the edge itself.</summary>
    public static bool IsRowId(string title) => WordsOf(title) is ["row" or "no" or "nr"]
        or [.., "edge" or "row" or "link" or "interaction" or "transaction" or "relationship" or "record", "id" or "no" or "number"];

    public static bool IsTime(string title) =>
        WordsOf(title) is [.., "time" or "timestamp" or "date" or "datetime" or "year" or "ts"] or ["t" or "day" or "month"] or [_, "at"]
        || Plain(title) is "starttime" or "stoptime" or "endtime";

    public static bool MayBeTime(string title) => Plain(title) is "start" or "end" or "from" or "to";

    public static bool IsIdOrTime(string title) => IsRowIndex(title) || IsId(title) || IsTime(title);

    public static bool IsRelation(string title) =>
        WordsOf(title) is [.., "relation" or "relationship" or "rel" or "interaction" or "predicate" or "type" or "layer"];

    /// <summary>Whether the two columns are a vertex's id and something about it, as in Gephi's and Neo4j's tables of nodes.</summary>
    public static bool ListsVertices(string[] titles, int first, int second) => second < titles.Length
        && (titles.Any(title => title.EndsWith(":ID", StringComparison.Ordinal) || title.Contains(":ID(", StringComparison.Ordinal))
            || (Plain(titles[first]) is "id" or "nodeid" or "vertexid" && Plain(titles[second]) is "label" or "name")
            || (Plain(titles[first]) is "label" or "name" && Plain(titles[second]) is "id" or "nodeid" or "vertexid"));

    /// <summary>In lower case. A word ends at anything but a letter, and before a capital that follows a small letter.</summary>
    public static string[] WordsOf(string title)
    {
        IEnumerable<string> spaced = title.Select((c, place) =>
            !char.IsLetter(c) ? " " : place > 0 && char.IsUpper(c) && char.IsLower(title[place - 1]) ? $" {c}" : $"{c}");
        return string.Concat(spaced).ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Whether the titles differ only in a 1 and a 2, or in an A and a B that stand apart, as in <c>node1_id</c>.</summary>
    public static bool ArePair(string first, string second)
    {
        int place = first.AsSpan().CommonPrefixLength(second);
        if (first.Length <= 2 || first.Length != second.Length || place == first.Length || first[(place + 1)..] != second[(place + 1)..])
        {
            return false;
        }

        char before = place > 0 ? first[place - 1] : ' ';
        char after = place + 1 < first.Length ? first[place + 1] : ' ';
        return (first[place], second[place]) switch
        {
            ('1', '2') => !char.IsAsciiDigit(before) && !char.IsAsciiDigit(after),
            ('A', 'B') => !char.IsUpper(before) && !char.IsLetter(after),
            ('a', 'b') or ('x', 'y') or ('i', 'j') => !char.IsLetter(before) && !char.IsLetter(after),
            _ => false,
        };
    }

    /// <summary>The column with exactly this title, or else the first whose title differs only in case and punctuation, or null.</summary>
    public static int? ByTitle(string[] titles, string wanted)
    {
        int exact = Array.IndexOf(titles, wanted);
        return exact >= 0 ? exact : BySimilarTitle(titles, wanted);
    }

    public static int? BySimilarTitle(string[] titles, string wanted)
    {
        int column = Array.FindIndex(titles, title => Same(title, wanted));
        column = column >= 0 ? column : Array.FindIndex(titles, title => title.StartsWith(wanted + ":", StringComparison.Ordinal));
        return column >= 0 ? column : null;
    }

    /// <summary>The column that a user means by a number from 1, or null.</summary>
    public static int? ByNumber(string wanted, int width)
    {
        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber && number >= 1 && number <= width ? number - 1 : null;
    }

    public static int? ByTitleOrNumber(string[] titles, int width, string wanted) => ByTitle(titles, wanted) ?? ByNumber(wanted, width);

    public static bool Same(string cell, string wanted) => Plain(cell) == Plain(wanted);

    /// <summary>Whether this is the title of the row numbers that pandas and R write in front.</summary>
    public static bool IsRowIndex(string cell) => Plain(cell) is "" or "unnamed0" or "index";

    /// <summary>Whether the titles have the same words but for one, which gives each its role.</summary>
    public static bool HaveOppositeRoles(string first, string second)
    {
        string[] words = WordsOf(first);
        string[] others = WordsOf(second);
        return words.Length == others.Length
            && words.Zip(others).Where(pair => pair.First != pair.Second).ToArray() is [var (role, otherRole)]
            && FirstRoles.Contains(role) && SecondRoles.Contains(otherRole);
    }

    private static bool IsEnd(string cell, string[] words) =>
        new[] { cell, Core(cell), cell.Split('.')[^1] }.Any(title => IsMadeOf(Plain(title), [Prefixes, words, Nouns, Suffixes]));

    /// <summary>Without what Neo4j and nested records put around a title: <c>:END_ID(Film)</c>, <c>a:float</c>, <c>edge.a</c>.</summary>
    private static string Core(string title)
    {
        return title.Split(':', '(', '.') switch
        {
            [_, ("START_ID" or "END_ID") and var end, ..] => end,
            [var name, "int" or "long" or "float" or "double"] => name,
            ["edge" or "link" or "properties" or "data" or "attributes", var field] => field,
            _ => title,
        };
    }

    private static string Plain(string cell)
    {
        const int MostOnStack = 256;
        Span<char> plain = cell.Length <= MostOnStack ? stackalloc char[cell.Length] : new char[cell.Length];
        int length = 0;
        foreach (char letter in cell)
        {
            plain[length] = char.ToLowerInvariant(letter);
            length += char.IsLetterOrDigit(letter) ? 1 : 0;
        }

        return plain[..length].SequenceEqual(cell) ? cell : new(plain[..length]);
    }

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
