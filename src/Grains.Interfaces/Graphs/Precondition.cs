namespace Coterie;

/// <summary>What the latest version must be, or not be, at the moment a write is made. The entries are HTTP entity tags, or <c>*</c> for any.</summary>
[GenerateSerializer, Immutable, Alias("coterie.precondition")]
public sealed record Precondition([property: Id(0)] string[]? IfMatch, [property: Id(1)] string[]? IfNoneMatch = null)
{
    /// <summary>Holds while this version is the latest.</summary>
    public static Precondition IsLatest(GraphInfo version) => new(TagsOf(version.Id, version.Version, version.Created));

    /// <summary>A store that has gone back gives a number to a second version, so the tag also has the moment at which the version was written.</summary>
    internal static string TagOf(Guid graph, int version, DateTimeOffset created) => $"{StemOf(graph, version)}-{created.UtcTicks:x}\"";

    /// <summary>The tag, and beside it the shorter one that a server of release 0.1 knows.</summary>
    internal static string[] TagsOf(Guid graph, int version, DateTimeOffset created) => [TagOf(graph, version, created), $"{StemOf(graph, version)}\""];

    /// <param name="latest">Null if there is no such graph.</param>
    internal void Demand(GraphInfo? latest)
    {
        if (IfMatch is not null && !Matches(IfMatch))
        {
            throw new CoterieException(ErrorCodes.GraphChanged, "The graph is no longer the one that If-Match names.");
        }

        if (IfNoneMatch is not null && Matches(IfNoneMatch))
        {
            throw new CoterieException(ErrorCodes.GraphChanged, "The graph is one that If-None-Match rules out.");
        }

        bool Matches(string[] tags) => latest is not null && (tags.Contains("*") || Names(tags, latest));
    }

    private static string StemOf(Guid graph, int version) => $"\"{graph:N}-{version}";

    /// <summary>Clients of release 0.1 make the short tag themselves. It counts unless a full one says which version of that number is meant.</summary>
    private static bool Names(string[] tags, GraphInfo version)
    {
        string stem = StemOf(version.Id, version.Version);
        return tags.Any(tag => tag.StartsWith(stem + "-", StringComparison.Ordinal))
            ? tags.Contains(TagOf(version.Id, version.Version, version.Created))
            : tags.Contains(stem + "\"");
    }
}
