namespace Coterie.Formats.Tables;

/// <summary>Tells titles that name two kinds of thing, as <c>author,paper</c> do, from those that name two roles of one kind.</summary>
internal static class KindTitles
{
    // The words of one line may all mean the same things.
    private static readonly string[] Kinds =
    [
        "user person people member customer client account author actor director student teacher employee player voter reviewer " +
            "developer investor donor patient visitor reader listener viewer buyer seller owner contributor character hero",
        "item product sku article paper publication book document doc page post movie film song track album game video comic app",
        "artist band",
        "tag hashtag keyword topic term word category genre skill ingredient",
        "group club team community forum subreddit channel board committee company firm organization organisation merchant store shop " +
            "business restaurant",
        "event meeting session course class order basket invoice recipe playlist",
        "project repository repo package",
        "venue journal conference",
        "place location site city country",
        "device ip card phone",
        "gene protein",
        "drug compound",
        "disease",
        "pathway",
        "plant",
        "pollinator",
        "species",
    ];

    // Such a word says how one thing stands to another of its own kind.
    private static readonly string[] Roles =
    (
        "source target src dst from to start end head tail left right first second parent child other related similar next previous " +
        "prev friend follower followed followee following contact partner neighbor neighbour ego alter manager boss supervisor mentor " +
        "coauthor citing cited citation reference referrer referred reply sender receiver recipient payer payee origin destination " +
        "home away winner loser node vertex subject object counterparty spouse mother father a b i j u v x y"
    ).Split(' ');

    public static bool Differ(string first, string second)
    {
        string[] words = NounsOf(first);
        string[] others = NounsOf(second);
        if (words.Length == 0 || others.Length == 0 || words.Intersect(others).Any() || words.Concat(others).Any(Roles.Contains))
        {
            return false;
        }

        int kind = KindOf(words[^1]);
        int otherKind = KindOf(others[^1]);
        if (kind >= 0 && otherKind >= 0)
        {
            return kind != otherKind;
        }

        // Of words that are not known, only ids count, and not those of who does something and to whom, as in rater and ratee.
        return IsId(first) && IsId(second) && !IsAgent(words[^1], kind) && !IsAgent(others[^1], otherKind);
    }

    private static bool IsId(string title) => ColumnNames.IsId(title) || title.EndsWith("id", StringComparison.OrdinalIgnoreCase);

    private static bool IsAgent(string word, int kind) => kind < 0 && word is [.., 'e', 'r' or 'e' or 'd'] or [.., 'o', 'r'];

    private static string[] NounsOf(string title) =>
    [
        .. from word in ColumnNames.WordsOf(title)
           where word is not ("id" or "ids" or "idx" or "index" or "no" or "nr" or "number" or "key" or "uuid" or "code" or "name")
           select word is [_, _, _, .., 'i', 'd'] ? word[..^2] : word,
    ];

    private static int KindOf(string word) =>
        Array.FindIndex(Kinds, line => line.Split(' ').Any(known => word == known || word == known + "s"));
}
