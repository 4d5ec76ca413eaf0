namespace Coterie.Formats.Tables;

/// <summary>Words that name a kind of thing or a role. People title columns with them, and seldom call a vertex so.</summary>
internal static class HeaderVocabulary
{
    private static readonly HashSet<string> Words = new(
        (
            "node vertex source target from to src dst start end head tail left right first second subject object entity id name label " +
            "user item member person people friend follower followed followee following ego alter contact partner neighbor neighbour " +
            "parent child ancestor descendant manager employee boss mentor mentee advisor advisee student teacher nominator nominee " +
            "sender receiver recipient caller callee payer payee buyer seller lender borrower donor supplier customer client account " +
            "author coauthor paper article citing cited citation reference journal book document word term tag hashtag keyword topic " +
            "actor movie film character hero comic artist song track album player team winner loser home away club event group " +
            "gene protein bait prey regulator tf ligand receptor drug disease compound enzyme substrate pathway interactor mirna " +
            "predator consumer resource host parasite plant pollinator species site company firm organization organisation director " +
            "origin destination city country airport station exporter importer product page link url domain package dependency module " +
            "investor owner voter candidate speaker listener reviewer developer project repository retweeter mentioned respondent"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the title is made of such words, as <c>followed</c>, <c>User ID</c> and <c>geneName</c> are.</summary>
    public static bool Knows(string title)
    {
        string[] words = ColumnNames.WordsOf(title);
        bool isNumbered = title.Any(char.IsAsciiDigit);
        return !isNumbered && words.Length > 0 && Array.TrueForAll(words, IsKnown);
    }

    private static bool IsKnown(string word) => Words.Contains(word) || (word.EndsWith('s') && Words.Contains(word[..^1]));
}
