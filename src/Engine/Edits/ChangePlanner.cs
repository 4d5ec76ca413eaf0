using Coterie.Contracts.Storage;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Edits;

/// <summary>What a change makes of a version, before anything is stored.</summary>
internal sealed record PlannedChange(Patch Patch, Overlay Overlay, GraphFacts Facts);

/// <summary>
/// Turns requests for edges into the differences that they make to a version. Edits and appends say what the requests are.
/// Edges are kept in sorted arrays, which take a fraction of the memory of dictionaries, and read the graph's rows in order.
/// </summary>
internal abstract class ChangePlanner(StoredGraph graph)
{
    // Past this loss of volume, too few digits of the running sum are right.
    private const double MostShrinking = 1e-4;
    private const int MostNumbers = 1 << 29;

    private readonly List<string> _notes = [];

    protected StoredGraph Graph => graph;

    public abstract Task<Patch> MakePatchAsync();

    /// <param name="patch">The one that this planner has made.</param>
    public async Task<PlannedChange> ApplyAsync(Patch patch, int version)
    {
        Overlay overlay = await Overlay.ApplyAsync(graph, patch, version, reservesRows: true);
        Totals totals = patch.Totals.Weighted && patch.Totals.Volume <= MostShrinking * patch.Totals.PeakVolume
            ? await SumAfreshAsync(graph.With(overlay))
            : patch.Totals;
        if (totals.Weighted && !graph.Weighted)
        {
            RowsWriter.CheckDegree(overlay.Degrees.Keys.Max(), weighted: true);
            _notes.Add("The graph has weights from now on; its other edges weigh 1.");
        }

        totals.Check(ErrorCodes.InvalidRequest, "scale them");
        GraphFacts facts = DegreeStatistics.Summarize(totals, overlay.Degrees, _notes);
        return new(patch with { Totals = totals }, overlay with { Totals = totals }, facts);
    }

    /// <param name="requests">Sorted, one for each edge, and with their old weights.</param>
    protected Patch ToPatch(List<EdgeRequest> requests, AddedVertex[] added, int[] removed)
    {
        requests.RemoveAll(request => request.Weight == request.OldWeight);
        EdgeChange[] edges = [.. requests.Select(request => new EdgeChange(request.Low, request.High, request.Weight))];
        return new(edges, added, removed, Sum(requests, added.Length, removed.Length));
    }

    protected void CheckRoomFor(int newVertices)
    {
        if ((long)graph.Totals.Numbers + newVertices > MostNumbers)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"A graph has at most {MostNumbers:N0} vertices, with those removed since its import.");
        }
    }

    /// <param name="requests">Sorted.</param>
    protected async Task ReadOldWeightsAsync(List<EdgeRequest> requests)
    {
        int next = 0;
        int[] lows = [.. requests.Select(request => request.Low).TakeWhile(low => low < graph.Totals.Numbers).Distinct()];
        await foreach (int[] vertices in graph.ScanAsync(lows))
        {
            foreach (int vertex in graph.LookAhead(vertices))
            {
                for (; next < requests.Count && requests[next].Low == vertex; next++)
                {
                    int place = graph.Neighbours(vertex).BinarySearch(requests[next].High);
                    requests[next] = requests[next] with { OldWeight = place < 0 ? 0 : WeightAt(vertex, place) };
                }
            }
        }
    }

    protected double WeightAt(int vertex, int place) => graph.Weighted ? graph.Weights(vertex)[place] : 1;

    /// <summary>Makes the note unless the count is 0.</summary>
    protected void Note(long count, string note)
    {
        if (count > 0)
        {
            _notes.Add(note);
        }
    }

    private static async Task<Totals> SumAfreshAsync(StoredGraph edited)
    {
        double volume = 0;
        double rootVolume = 0;
        await foreach (int[] vertices in edited.ScanAsync(Enumerable.Range(0, edited.Totals.Numbers)))
        {
            foreach (int vertex in vertices)
            {
                foreach (double weight in edited.Weights(vertex))
                {
                    volume += weight;
                    rootVolume += Math.Sqrt(weight);
                }
            }
        }

        return edited.Totals with { Volume = volume, RootVolume = rootVolume, PeakVolume = volume };
    }

    private Totals Sum(List<EdgeRequest> changes, int added, int removed)
    {
        (long edges, double volume, double rootVolume, double peak, int vertices, int numbers, bool weighted) = graph.Totals;
        foreach (EdgeRequest change in changes)
        {
            edges += Math.Sign(change.Weight) - Math.Sign(change.OldWeight);
            volume += 2 * (change.Weight - change.OldWeight);
            rootVolume += 2 * (Math.Sqrt(change.Weight) - Math.Sqrt(change.OldWeight));
            peak = Math.Max(peak, volume);
            weighted |= change.Weight is not (0 or 1);
        }

        return new(edges, volume, rootVolume, peak, vertices + added - removed, numbers + added, weighted);
    }
}
