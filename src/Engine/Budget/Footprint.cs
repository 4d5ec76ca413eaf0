namespace Coterie.Engine.Budget;

/// <summary>The memory that names take as .NET strings.</summary>
public static class Footprint
{
    /// <summary>A string's header and padding, and its place in a list that may be half empty.</summary>
    public const int BytesPerString = 48;

    private const int BytesPerItem = 128;
    private const int BytesPerPage = 4 << 20;

    /// <summary>A long answer holds one page at a time.</summary>
    /// <param name="items">How many vertices and edges it may list.</param>
    public static long OfPages(long items) => Math.Min(BytesPerPage, BytesPerItem * items);

    public static long OfStrings(long count, long characters) => (BytesPerString * count) + (sizeof(char) * characters);

    public static long Of(string? text) => OfStrings(1, text?.Length ?? 0);

    public static long Of(IReadOnlyList<string>? names)
    {
        long bytes = 0;
        for (int i = 0; i < names?.Count; i++)
        {
            bytes += Of(names[i]);
        }

        return bytes;
    }

    /// <summary>A dendrogram has a level for each vertex.</summary>
    public static long Of(JobSummary summary) => (long)BytesPerString * summary.Levels.Count;

    public static long Of(SearchOutcome outcome) => Of(outcome.Seeds) + (outcome.Result is { } result ? Of(result) : 0);

    public static long Of(SearchResult result) => Of(result.Members) + (result.Evidence?.Sum(member => OfEvidence(member.Path.Count)) ?? 0);

    /// <summary>The evidence for one member. Its path shares the strings of the members.</summary>
    public static long OfEvidence(int pathLength) => BytesPerItem + ((long)IntPtr.Size * pathLength);

    public static long Of(Community community)
    {
        long scores = (long)(community.Strengths?.Count ?? 0) + (community.Confidences?.Count ?? 0) + (community.Centralities?.Count ?? 0);
        return Of(community.Members) + Of(community.Central) + (sizeof(double) * scores);
    }
}
