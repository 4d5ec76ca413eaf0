using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>
/// Tells a header in plain words, such as <c>follower,followed</c>, from an edge. Its words never come again as vertices.
/// An edge that stands alone does not either, so there must be a second sign.
/// </summary>
internal static class PlainHeader
{
    // Among so many rows, nearly all joined to others, the first would hardly stand alone by chance.
    private const int FewestJoinedRows = 10;
    private const double MostLoneShare = 0.02;

    public static bool IsHeader(InputFile file, TableSample sample, SampleRow first, SampleRow[] rest)
    {
        if (rest.Length == 0 || first.Cells.Length < 2 || first[0] == first[1])
        {
            return false;
        }

        bool isKnown = first.Cells.Take(3).Count(HeaderVocabulary.Knows) >= 2;

        // Lists that are split at blanks seldom have a header, so only known words count there.
        bool mayBeTitles = sample.Separator != RowReader.Blanks && first.Cells.All(LooksLikeTitle);
        if (!isKnown && !mayBeTitles)
        {
            return false;
        }

        Dictionary<string, int> mentions = CountMentions(file, sample, first, rest);
        if (mentions[first[0]] + mentions[first[1]] > 0)
        {
            return false;
        }

        int loneRows = rest.Count(row => mentions[row[0]] == 1 && mentions[row[1]] == 1);
        bool othersAreJoined = rest.Length >= FewestJoinedRows && loneRows <= MostLoneShare * rest.Length;
        bool isSpeltOtherwise = rest.Length > 1 && IsSpeltOtherwise(0) && IsSpeltOtherwise(1);
        return isKnown || isSpeltOtherwise || (othersAreJoined && !first.Cells.Any(cell => cell.Any(char.IsAsciiDigit)));

        bool IsSpeltOtherwise(int column) => rest.All(row => StyleOf(row[column]) != StyleOf(first[column]));
    }

    private static bool LooksLikeTitle(string cell) =>
        cell.Length > 2 && char.IsLetter(cell[0]) && cell.All(c => char.IsLetterOrDigit(c) || c is ' ' or '_' or '.');

    private static (bool StartsLower, bool HasLower, bool HasDigit) StyleOf(string cell) =>
        (cell is [var first, ..] && char.IsLower(first), cell.Any(char.IsLower), cell.Any(char.IsAsciiDigit));

    /// <summary>How often each sampled name is an end below the first row. The pass stops if one of that row's is.</summary>
    private static Dictionary<string, int> CountMentions(InputFile file, TableSample sample, SampleRow first, SampleRow[] rest)
    {
        Dictionary<string, int> mentions = [];
        foreach (SampleRow sampled in rest.Append(first))
        {
            mentions[sampled[0]] = 0;
            mentions[sampled[1]] = 0;
        }

        using RowReader row = new(file, sample.Separator);
        while (row.Next())
        {
            string[] ends = [row.Text(0), row.Text(1)];
            if (row.Line <= first.Line || (ends[0] == first[0] && ends[1] == first[1]))
            {
                continue;
            }

            foreach (string end in ends.Where(mentions.ContainsKey))
            {
                mentions[end]++;
            }

            if (ends.Contains(first[0]) || ends.Contains(first[1]))
            {
                break;
            }
        }

        return mentions;
    }
}
