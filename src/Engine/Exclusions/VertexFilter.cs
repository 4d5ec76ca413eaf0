using System.Collections;
using Coterie.Algorithms;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;

namespace Coterie.Engine.Exclusions;

/// <summary>Finds the vertices of a version that an <see cref="Exclusion"/> leaves. It serves once.</summary>
/// <param name="attributes">Those of the whole version.</param>
internal sealed class VertexFilter(Exclusion exclusion, AttributeReader attributes)
{
    private const int VerticesAtOnce = 1 << 12;

    private readonly OrderedGraph _graph = attributes.Graph;
    private readonly BitArray _excluded = new(attributes.VertexCount);

    /// <summary>The places in name order of those that remain: at least one, in rising order.</summary>
    /// <param name="candidates">In rising order, or null for all vertices.</param>
    public async Task<int[]> KeepAsync(IEnumerable<int>? candidates)
    {
        // What is read is held a piece at a time, so it must not add up in the reservation of the request.
        Reservation.Current = null;
        candidates ??= Enumerable.Range(0, _graph.VertexCount);
        await MarkNamedAsync(exclusion.Names ?? []);
        if (exclusion.Where is { } where)
        {
            await new AttributeScan(attributes, Exclusion.WhereFlag).MatchAsync(where, candidates, vertex => _excluded[vertex] = true);
        }

        if (exclusion.MaxDegree is { } most)
        {
            await MarkHubsAsync(most, candidates);
        }

        int[] kept = [.. candidates.Where(vertex => !_excluded[vertex])];
        return kept.Length > 0
            ? kept
            : throw new CoterieException(ErrorCodes.InvalidOption, $"Every vertex is excluded by {exclusion.Flags}.");
    }

    private async Task MarkNamedAsync(IReadOnlyList<string> excluded)
    {
        NameIndex names = _graph.OpenNames();
        foreach (string name in excluded)
        {
            int vertex = await names.FindAsync(name);
            _excluded[vertex >= 0 ? vertex : throw await NameSuggestions.UnknownAsync(names, name, purpose: " to exclude")] = true;
            names.Release();
        }
    }

    private async Task MarkHubsAsync(int mostNeighbours, IEnumerable<int> candidates)
    {
        foreach (int[] piece in candidates.Chunk(VerticesAtOnce))
        {
            // Without weights a strength is a degree, and costs far less than a row.
            IGraphView view = _graph.Open();
            await (view.Weighted ? view.LoadRowsAsync(piece) : view.LoadStrengthsAsync(piece));
            foreach (int vertex in piece)
            {
                _excluded[vertex] |= (view.Weighted ? view.Neighbours(vertex).Length : view.Strength(vertex)) > mostNeighbours;
            }
        }
    }
}
