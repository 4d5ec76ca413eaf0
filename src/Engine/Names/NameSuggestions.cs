using Coterie.Formats;

namespace Coterie.Engine.Names;

/// <summary>
/// Explains an unknown name. Only names near it in name order are compared, so a batch of typos stays cheap on any
/// graph.
/// </summary>
public static class NameSuggestions
{
    private const int MostCompared = 2048;
    private const int Suggestions = 3;
    private const int ComparedLength = 48;

    /// <param name="purpose">Follows the name in the message.</param>
    internal static async ValueTask<CoterieException> UnknownAsync(NameIndex names, string unknown, string purpose = "")
    {
        int reach = names.PerPage(MostCompared) / 2;
        SortedSet<int> near = [];
        string[] spellings = [unknown, Capitalise(unknown), unknown.ToLowerInvariant(), unknown.ToUpperInvariant()];
        foreach (string spelling in spellings.Distinct())
        {
            int found = await names.FindAsync(spelling.Trim());
            int place = found < 0 ? ~found : found;
            int first = Math.Clamp(place - reach, 0, Math.Max(0, names.Count - (2 * reach)));
            near.UnionWith(Enumerable.Range(first, Math.Min(2 * reach, names.Count - first)));
        }

        int position = ~await names.FindAsync(unknown);
        string[] nearest =
        [
            .. (await names.GetAsync([.. near])).Zip(near)
                .OrderBy(pair => (Distance(unknown, pair.First), Math.Abs(pair.Second - position)))
                .Take(Suggestions)
                .Select(pair => SafeText.Quote(pair.First)),
        ];
        string advice = nearest.Length == 0 ? "" : $"; the nearest names are {string.Join(", ", nearest)}";
        return new(ErrorCodes.UnknownVertex, $"The graph has no vertex {SafeText.Quote(unknown)}{purpose}{advice}.");
    }

    private static string Capitalise(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Levenshtein's distance without regard to case. A name that holds what was typed is one step away.</summary>
    public static int Distance(ReadOnlySpan<char> typed, ReadOnlySpan<char> name)
    {
        int most = typed.Length >= 3 && name.Contains(typed, StringComparison.OrdinalIgnoreCase) ? 1 : int.MaxValue;
        typed = typed[..Math.Min(typed.Length, ComparedLength)];
        name = name[..Math.Min(name.Length, ComparedLength)];
        Span<int> row = stackalloc int[name.Length + 1];
        for (int j = 0; j < row.Length; j++)
        {
            row[j] = j;
        }

        foreach (char letter in typed)
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                int replaced = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(name[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return Math.Min(most, row[^1]);
    }
}
