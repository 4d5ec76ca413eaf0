namespace Coterie.Formats.Results;

/// <param name="Members">Null if the search failed.</param>
/// <param name="HasNoEdges">Whether the result shows that its seeds have no edges.</param>
public sealed record SavedSearch(string[] Seeds, string[]? Members, bool HasNoEdges = false);

/// <summary>Takes what a file of results holds: searches, or the communities of a whole graph.</summary>
public interface IResultSink
{
    void AddSearch(SavedSearch search);

    void AddCommunity(IEnumerable<string> members);

    void AddUnassigned(IEnumerable<string> vertices);
}
