namespace Coterie.Contracts.Graphs;

/// <summary>The HTTP entity tags of versions, which are what a <see cref="Precondition"/> lists.</summary>
public static class EntityTags
{
    /// <summary>A store that has gone back gives a number to a second version, so the tag also has the moment of writing.</summary>
    public static string Of(GraphInfo version) => $"{StemOf(version)}-{version.Created.UtcTicks:x}\"";

    /// <summary>The tag, and beside it the shorter one that a server of release 0.1 knows.</summary>
    public static string[] BothOf(GraphInfo version) => [Of(version), $"{StemOf(version)}\""];

    /// <param name="latest">Null if there is no such graph.</param>
    public static void Demand(this Precondition precondition, GraphInfo? latest)
    {
        if (precondition.IfMatch is { } wanted && !Match(wanted, latest))
        {
            throw new CoterieException(ErrorCodes.GraphChanged, "The graph is no longer the one that If-Match names.");
        }

        if (precondition.IfNoneMatch is { } unwanted && Match(unwanted, latest))
        {
            throw new CoterieException(ErrorCodes.GraphChanged, "The graph is one that If-None-Match rules out.");
        }
    }

    private static string StemOf(GraphInfo version) => $"\"{version.Id:N}-{version.Version}";

    private static bool Match(string[] tags, GraphInfo? version)
    {
        if (version is null)
        {
            return false;
        }

        // Clients of release 0.1 make the short tag themselves. It counts unless a full one says which version of that number is meant.
        string stem = StemOf(version);
        bool hasFullTag = tags.Any(tag => tag.StartsWith(stem + "-", StringComparison.Ordinal));
        return tags.Contains("*") || tags.Contains(hasFullTag ? Of(version) : stem + "\"");
    }
}
