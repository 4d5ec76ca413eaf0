using System.Text;
using Coterie.Algorithms.Measures;
using Coterie.Cli.Terminal;
using Coterie.Formats;
using Coterie.Formats.Results;

namespace Coterie.Cli.Evaluation;

/// <summary>Collects results, known groups and perhaps the graph under one numbering of names, and scores them.</summary>
internal sealed class Evaluator : IResultSink, IGraphSink
{
    private readonly NameNumbers _names = new();
    private readonly List<(int[] Seeds, int[]? Members)> _searches = [];
    private readonly List<int[]> _communities = [];
    private readonly List<int> _unassigned = [];
    private readonly HashSet<int> _withoutEdges = [];
    private readonly HashSet<int> _withEdges = [];

    public void AddSearch(SavedSearch search)
    {
        _searches.Add((_names.Number(search.Seeds), search.Members is null ? null : _names.Number(search.Members)));
        _withoutEdges.UnionWith(search.HasNoEdges ? _searches[^1].Seeds : []);
    }

    public void AddCommunity(IEnumerable<string> members) => _communities.Add(_names.Number(members));

    public void AddUnassigned(IEnumerable<string> vertices) => _unassigned.AddRange(_names.Number(vertices));

    public int AddVertex(ReadOnlySpan<byte> name) => _names.Number(Encoding.UTF8.GetString(name));

    public int AddVertex(long name) => _names.Number($"{name}");

    public void AddEdge(int source, int target, double weight) =>
        _withEdges.UnionWith(source != target && weight > 0 ? [source, target] : []);

    /// <summary>Returns <see cref="SearchScores"/> or <see cref="CommunityScores"/>.</summary>
    public object Score(IEnumerable<IEnumerable<string>> groups)
    {
        SetFamily truth = new SetFamily(groups.Select(_names.Number))
            .Within(vertex => !_withoutEdges.Contains(vertex) && (_withEdges.Count == 0 || _withEdges.Contains(vertex)));
        return (_searches.Count, _communities.Count + _unassigned.Count) switch
        {
            ( > 0, 0) => ScoreSearches(truth),
            (0, > 0) => ScoreCommunities(truth),
            (0, 0) => throw Usage.Error("The result has no searches and no communities."),
            _ => throw Usage.Error("The result mixes searches with the communities of a job."),
        };
    }

    private CoterieException NothingShared(string what, IEnumerable<int> found, SetFamily truth)
    {
        return Usage.Error($"No {what} of the result is in a known group; do both files name vertices the same way? " +
            $"The result has {Example(found)}, and the groups have {Example(truth.Sets.SelectMany(set => set))}.");

        string Example(IEnumerable<int> vertices) =>
            vertices.Select(vertex => $"names such as {SafeText.Quote(_names.NameOf(vertex))}").FirstOrDefault("none that count");
    }

    private SearchScores ScoreSearches(SetFamily truth)
    {
        MatchScore[] matches = [.. _searches.Where(search => search.Members is not null)
            .Select(search => Agreement.OfSearch(search.Seeds, search.Members!, truth)).OfType<MatchScore>()];
        int failed = _searches.Count(search => search.Members is null);
        if (matches.Length == 0)
        {
            throw NothingShared("seed", _searches.SelectMany(search => search.Seeds), truth);
        }

        return new(
            F1: matches.Average(match => match.F1),
            Precision: matches.Average(match => match.Precision),
            Recall: matches.Average(match => match.Recall),
            Searches: matches.Length,
            WithoutGroup: _searches.Count - matches.Length - failed,
            Failed: failed);
    }

    private CommunityScores ScoreCommunities(SetFamily allTruth)
    {
        // A vertex of the graph that the result does not name is unassigned too.
        SetFamily found = new(_communities);
        int[][] alone = [.. _unassigned.Union(_withEdges).Where(vertex => !found.Holds(vertex)).Select(vertex => new[] { vertex })];
        SetFamily everyone = new SetFamily([.. _communities, .. alone]).Within(allTruth.Holds);
        SetFamily truth = allTruth.Within(everyone.Holds);
        if (truth.Sets.Count == 0)
        {
            throw NothingShared("vertex", _communities.SelectMany(members => members), allTruth);
        }

        int missing = allTruth.Vertices - truth.Vertices;
        if (_unassigned.Count == 0 && _withEdges.Count == 0 && missing > 0)
        {
            Messages.Note(
                $"The result does not name {missing:N0} of the groups' vertices, which were left out; "
                + "with --graph they count as unassigned.");
        }

        bool partitions = everyone.IsPartition && truth.IsPartition;
        return new(
            F1: Agreement.F1(found, truth),
            OverlappingNmi: Agreement.OverlappingMutualInformation(found, truth, found.Vertices + alone.Length),
            Nmi: partitions ? Agreement.NormalisedMutualInformation(everyone, truth) : null,
            Ari: partitions ? Agreement.AdjustedRandIndex(everyone, truth) : null,
            Communities: found.Sets.Count,
            Groups: truth.Sets.Count,
            Vertices: truth.Vertices,
            Ami: partitions ? Agreement.AdjustedMutualInformation(everyone, truth) : null);
    }
}
