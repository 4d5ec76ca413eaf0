using System.Text;
using Coterie.Algorithms.Collections;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Formats;

namespace Coterie.Engine.Edits;

/// <summary>
/// Works out what an edit changes in a version: from names to numbers, and from requests to the differences that they make.
/// Edges are kept in sorted arrays, which take a fraction of the memory of dictionaries, and read the graph's rows in order.
/// </summary>
internal sealed class EditPlanner(StoredGraph graph, GraphEdit edit)
{
    // Past this loss of volume, too few digits of the running sum are right.
    private const double MostShrinking = 1e-4;
    private const int MostNumbers = 1 << 29;

    // An edge of a removed vertex is in the lists here, in the patch and its stored form, and twice among the overlay's arcs.
    private const int BytesPerRemovedEdge = 256;

    private readonly EditNames _names = new(edit);
    private readonly List<string> _notes = [];

    // The vertex that each name stands for, or −1.
    private int[] _numbers = [];

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>The patch, and the overlay that it makes.</summary>
    public async Task<(Patch Patch, Overlay Overlay)> PlanAsync(int version)
    {
        Patch patch = await MakePatchAsync();
        await ReserveRowsAsync(patch);
        Overlay overlay = await Overlay.ApplyAsync(graph, patch, version);
        Totals totals = patch.Totals.Weighted && patch.Totals.Volume <= MostShrinking * patch.Totals.PeakVolume
            ? await SumAfreshAsync(graph.With(overlay))
            : patch.Totals;
        if (totals.Weighted && !graph.Weighted)
        {
            RowsWriter.CheckDegree(overlay.Degrees.Keys.Max(), weighted: true);
            _notes.Add("The graph has weights from now on; its other edges weigh 1.");
        }

        totals.Check(ErrorCodes.InvalidRequest, "scale them");
        return (patch with { Totals = totals }, overlay with { Totals = totals });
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

    /// <summary>Sorts the requests by their edges, and keeps the last for each.</summary>
    private static void KeepLast(List<EdgeRequest> requests)
    {
        requests.Sort();
        int kept = 0;
        for (int i = 0; i < requests.Count; i++)
        {
            if (i + 1 == requests.Count || !requests[i].IsForEdgeOf(requests[i + 1]))
            {
                requests[kept++] = requests[i];
            }
        }

        requests.RemoveRange(kept, requests.Count - kept);
    }

    private async Task<Patch> MakePatchAsync()
    {
        await FindNumbersAsync();
        List<EdgeRequest> requests = await RemoveEdgesAsync();
        int[] removed = await RemoveVerticesAsync(requests);
        KeepLast(requests);
        AddedVertex[] added = AddVertices();
        requests.AddRange(await AddEdgesAsync(removals: requests));
        KeepLast(requests);
        requests.RemoveAll(request => request.Weight == request.OldWeight);
        EdgeChange[] edges = [.. requests.Select(request => new EdgeChange(request.Low, request.High, request.Weight))];
        return new(edges, added, removed, Sum(requests, added.Length, removed.Length));
    }

    private async Task FindNumbersAsync()
    {
        _numbers = new int[_names.Count];
        for (int place = 0; place < _numbers.Length; place++)
        {
            _numbers[place] = Math.Max(-1, await graph.Names.FindAsync(Encoding.UTF8.GetString(_names[place])));
            if (place % 1024 == 1023)
            {
                graph.Release();
            }
        }
    }

    /// <param name="requests">Sorted.</param>
    private async Task ReadOldWeightsAsync(List<EdgeRequest> requests)
    {
        int next = 0;
        int[] lows = [.. requests.Select(request => request.Low).TakeWhile(low => low < graph.Totals.Numbers).Distinct()];
        await foreach (int[] vertices in graph.ScanAsync(lows))
        {
            for (; next < requests.Count && requests[next].Low <= vertices[^1]; next++)
            {
                EdgeRequest request = requests[next];
                int place = graph.Neighbours(request.Low).BinarySearch(request.High);
                if (place >= 0)
                {
                    requests[next] = request with { OldWeight = WeightAt(request.Low, place) };
                }
            }
        }
    }

    private double WeightAt(int vertex, int place) => graph.Weighted ? graph.Weights(vertex)[place] : 1;

    private async Task<List<EdgeRequest>> RemoveEdgesAsync()
    {
        List<EdgeRequest> requests = new(edit.RemoveEdges.Count);
        for (int end = 0; end < _names.RemovedEnds.Length; end += 2)
        {
            requests.Add(EdgeRequest.Between(_numbers[_names.RemovedEnds[end]], _numbers[_names.RemovedEnds[end + 1]]));
        }

        requests.RemoveAll(request => request.Low < 0);
        KeepLast(requests);
        await ReadOldWeightsAsync(requests);
        requests.RemoveAll(request => request.OldWeight == 0);
        int absent = edit.RemoveEdges.Count - requests.Count;
        Note(absent, $"Found no edge to remove for {SafeText.Count(absent, "pair")}.");
        return requests;
    }

    /// <param name="requests">Gains the removal of their edges.</param>
    private async Task<int[]> RemoveVerticesAsync(List<EdgeRequest> requests)
    {
        int[] names = [.. _names.RemovedVertices.Distinct()];
        int[] removed = [.. names.Select(name => _numbers[name]).Where(number => number >= 0).Order()];
        await foreach (int[] vertices in graph.ScanAsync(removed))
        {
            await Reservation.GrowCurrentAsync(BytesPerRemovedEdge * vertices.Sum(vertex => (long)graph.Neighbours(vertex).Length));
            foreach (int vertex in vertices)
            {
                ReadOnlySpan<int> row = graph.Neighbours(vertex);
                for (int place = 0; place < row.Length; place++)
                {
                    requests.Add(EdgeRequest.Between(vertex, row[place]) with { OldWeight = WeightAt(vertex, place) });
                }
            }
        }

        Array.ForEach(names, name => _numbers[name] = -1);
        Note(names.Length - removed.Length, $"Found no vertex to remove for {SafeText.Count(names.Length - removed.Length, "name")}.");
        return removed;
    }

    /// <summary>New numbers go by name order, so that the order within an edit changes no answer.</summary>
    private AddedVertex[] AddVertices()
    {
        bool[] isNew = new bool[_numbers.Length];
        foreach (int name in _names.AddedEnds.Concat(_names.AddedVertices))
        {
            isNew[name] = _numbers[name] < 0;
        }

        AddedVertex[] added = new AddedVertex[isNew.AsSpan().Count(true)];
        if ((long)graph.Totals.Numbers + added.Length > MostNumbers)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"A graph has at most {MostNumbers:N0} vertices, with those removed since its import.");
        }

        for (int name = 0, next = 0; name < isNew.Length; name++)
        {
            if (isNew[name])
            {
                _numbers[name] = graph.Totals.Numbers + next;
                added[next++] = new(_names[name].ToArray(), _numbers[name]);
            }
        }

        return added;
    }

    /// <param name="removals">Sorted.</param>
    private async Task<List<EdgeRequest>> AddEdgesAsync(List<EdgeRequest> removals)
    {
        List<EdgeRequest> requests = new(edit.AddEdges.Count);
        for (int i = 0; i < edit.AddEdges.Count; i++)
        {
            EdgeRequest request = EdgeRequest.Between(_numbers[_names.AddedEnds[2 * i]], _numbers[_names.AddedEnds[(2 * i) + 1]]);
            requests.Add(request with { Order = 1 + i, Weight = Math.Abs(edit.AddEdges[i].Weight) });
        }

        int loops = requests.RemoveAll(request => request.Low == request.High);
        KeepLast(requests);
        await ReadOldWeightsAsync(requests);
        int repeats = edit.AddEdges.Count - loops - requests.Count;
        int replaced = requests.Count(request =>
            request is { Weight: > 0, OldWeight: > 0 } && removals.BinarySearch(request with { Order = 0 }) < 0);
        int zeros = requests.Count(request => request.Weight == 0);
        Note(replaced, $"Set the weight of {SafeText.Count(replaced, "edge")} that the graph had already.");
        Note(repeats, $"Merged {SafeText.Count(repeats, "repeated edge")}, keeping the last weight.");
        Note(loops, $"Dropped {SafeText.Count(loops, "self-loop")}.");
        Note(zeros, $"Dropped {SafeText.Count(zeros, "edge")} of weight 0.");
        return requests;
    }

    /// <summary>The overlay copies each row that changes, and builds the longest in a list that doubles.</summary>
    private async Task ReserveRowsAsync(Patch patch)
    {
        int[] ends = new int[2 * patch.Edges.Length];
        for (int i = 0; i < patch.Edges.Length; i++)
        {
            ends[2 * i] = patch.Edges[i].Low;
            ends[(2 * i) + 1] = patch.Edges[i].High;
        }

        Array.Sort(ends);
        long arcs = 0;
        long longest = 0;
        IEnumerable<int> changed = ends.Where((end, i) => end < graph.Totals.Numbers && (i == 0 || end != ends[i - 1]));
        await foreach (int[] vertices in graph.ScanAsync(changed))
        {
            foreach (int degree in vertices.Select(vertex => graph.Neighbours(vertex).Length))
            {
                arcs += degree;
                longest = Math.Max(longest, degree);
            }
        }

        await Reservation.GrowCurrentAsync((arcs + (3 * longest)) * RowsWriter.BytesPerArc(patch.Totals.Weighted));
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

    private void Note(int count, string note)
    {
        if (count > 0)
        {
            _notes.Add(note);
        }
    }

    /// <summary>A request that an edge should have this weight, which is 0 for none.</summary>
    /// <param name="Order">0 for a removal, and from 1 for the additions in their order.</param>
    private readonly record struct EdgeRequest(
        int Low, int High, int Order = 0, double Weight = 0, double OldWeight = 0) : IComparable<EdgeRequest>
    {
        public static EdgeRequest Between(int source, int target) => new(Math.Min(source, target), Math.Max(source, target));

        public bool IsForEdgeOf(EdgeRequest other) => Low == other.Low && High == other.High;

        public int CompareTo(EdgeRequest other) => (Low, High, Order).CompareTo((other.Low, other.High, other.Order));
    }
}
