using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Measures;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>
/// The scales of some seeds from an index: their chain of communities, and below it the <see cref="TightGroups"/>.
/// <see cref="DefaultScale"/> chooses among them.
/// </summary>
internal sealed class IndexedScales
{
    // Mending a community for an edited version costs its rows, so a larger one is listed as it was when the index was built.
    private const int MostArcsMended = 1 << 16;

    // A community above the answer is mostly only listed, so it may cost no more than a search does.
    private const int MostArcsMendedAbove = 1 << 12;

    private readonly SeedCommunities _communities = new();
    private readonly TightGroups _tight = new();
    private readonly SetMeasures _measures = new();

    /// <summary>Null if the index has nothing to say of these seeds.</summary>
    public async ValueTask<Offer?> FindAsync(Search search, IndexedVersion version)
    {
        CommunityIndex index = version.Index;
        await _communities.StartAsync(search, version);
        List<SeedScale> chain = [];
        List<SeedScale> shared = [];
        SeedScale? answer = null;
        foreach (int node in _communities.ListChain())
        {
            int mostArcs = answer is null ? MostArcsMended : MostArcsMendedAbove;
            bool isStale = version.Edits is not null && index.FiguresOf(node)?.Arcs > mostArcs;
            SeedScale scale = SeedScale.Of(search.Graph, await _communities.OpenAsync(node, asBuilt: isStale), index.Weighting);
            chain.Add(isStale ? scale with { IsStale = true } : scale);
            answer = index.IsAnswer(node) ? chain[^1] : answer;
            if (_communities.SeedsIn(node) == search.Seeds.Length)
            {
                shared.Add(chain[^1]);
            }
        }

        if (answer is null)
        {
            // No community of the answer's level has most of the seeds, so theirs are taken together.
            int[] nodes = [.. _communities.Homes.Select(index.AnswerOf).Distinct()];
            if (nodes.Length == 0 || nodes.Sum(index.SizeOf) > DefaultScale.MostMembers)
            {
                return null;
            }

            answer = SeedScale.Of(search.Graph, await _communities.UniteAsync(nodes), index.Weighting);
            chain = [answer, .. chain.Where(scale => scale.Size > answer.Size)];
        }

        List<SeedScale> tight = await _tight.FindAsync(search, index.Weighting, chain[0].Set);
        SeedScale chosen = DefaultScale.Choose(answer, tight, chain, shared, search.Seeds.Length, index.HasStructure)
            ?? await SeedScale.OfNeighbourhoodAsync(search, index.Weighting, _measures);
        return Offer.Of([.. tight, .. chain], chosen);
    }

    /// <summary>A stale scale of the last offer as it is now.</summary>
    public async ValueTask<SeedScale> MendAsync(Search search, SeedScale stale) =>
        SeedScale.Of(search.Graph, await _communities.OpenAsync(stale.Set.Node, asBuilt: false), stale.Weighting);
}
