using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Formats;

namespace Coterie.Engine.Edits;

/// <summary>Works out what an edit asks of a version: from names to numbers, and from its lists to one request for each edge.</summary>
/// <param name="sides">Null unless the graph is two-mode.</param>
internal sealed class EditPlanner(StoredGraph graph, GraphEdit edit, SideCheck? sides) : ChangePlanner(graph)
{
    // An edge of a removed vertex is in the lists here, in the patch and its stored form, and twice among the overlay's arcs.
    private const int BytesPerRemovedEdge = 256;

    private readonly EditNames _names = new(edit);

    // The vertex that each name stands for, or −1.
    private int[] _numbers = [];

    public override async Task<Patch> MakePatchAsync()
    {
        await FindNumbersAsync();
        List<EdgeRequest> requests = await RemoveEdgesAsync();
        int[] removed = await RemoveVerticesAsync(requests);
        EdgeRequest.KeepLast(requests);
        AddedVertex[] added = AddVertices();
        requests.AddRange(await AddEdgesAsync(removals: requests));
        EdgeRequest.KeepLast(requests);
        if (edit.IncreaseEdges.Count > 0)
        {
            await IncreaseEdgesAsync(requests);
        }

        return ToPatch(requests, added, removed);
    }

    private async Task FindNumbersAsync()
    {
        _numbers = new int[_names.Count];
        for (int place = 0; place < _numbers.Length; place++)
        {
            _numbers[place] = Math.Max(-1, await Graph.Names.FindAsync(_names[place].ToArray()));
            if (place % 1024 == 1023)
            {
                Graph.Release();
            }
        }
    }

    private async Task<List<EdgeRequest>> RemoveEdgesAsync()
    {
        List<EdgeRequest> requests = new(edit.RemoveEdges.Count);
        for (int end = 0; end < _names.RemovedEnds.Length; end += 2)
        {
            requests.Add(EdgeRequest.Between(_numbers[_names.RemovedEnds[end]], _numbers[_names.RemovedEnds[end + 1]]));
        }

        requests.RemoveAll(request => request.Low < 0);
        EdgeRequest.KeepLast(requests);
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
        await foreach (int[] vertices in Graph.ScanAsync(removed))
        {
            await Reservation.GrowCurrentAsync(BytesPerRemovedEdge * vertices.Sum(vertex => (long)Graph.Neighbours(vertex).Length));
            foreach (int vertex in vertices)
            {
                ReadOnlySpan<int> row = Graph.Neighbours(vertex);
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
        foreach (int name in _names.AddedEnds.Concat(_names.IncreasedEnds).Concat(_names.AddedVertices))
        {
            sides?.CheckVertex(_names[name]);
            isNew[name] = _numbers[name] < 0;
        }

        AddedVertex[] added = new AddedVertex[isNew.AsSpan().Count(true)];
        CheckRoomFor(added.Length);
        for (int name = 0, next = 0; name < isNew.Length; name++)
        {
            if (isNew[name])
            {
                _numbers[name] = Graph.Totals.Numbers + next;
                added[next++] = new(_names[name].ToArray(), _numbers[name]);
            }
        }

        return added;
    }

    /// <param name="removals">Sorted.</param>
    private async Task<List<EdgeRequest>> AddEdgesAsync(List<EdgeRequest> removals)
    {
        List<EdgeRequest> requests = ToRequests(edit.AddEdges, _names.AddedEnds);
        int loops = requests.RemoveAll(request => request.Low == request.High);
        EdgeRequest.KeepLast(requests);
        await ReadOldWeightsAsync(requests);
        int repeats = edit.AddEdges.Count - loops - requests.Count;
        int replaced = requests.Count(request =>
            request is { Weight: > 0, OldWeight: > 0 } && removals.BinarySearch(request with { Order = 0 }) < 0);
        int zeros = requests.Count(request => request.Weight == 0);
        string edges = SafeText.Count(replaced, "edge");
        Note(replaced, $"Replaced the weight of {edges} that the graph had already; an increase would add to it.");
        Note(repeats, $"Merged {SafeText.Count(repeats, "repeated edge")}, keeping the last weight.");
        Note(loops, $"Dropped {SafeText.Count(loops, "self-loop")}.");
        Note(zeros, $"Dropped {SafeText.Count(zeros, "edge")} of weight 0.");
        return requests;
    }

    /// <param name="requests">Sorted, and one for each edge. The increases come on top of them.</param>
    private async Task IncreaseEdgesAsync(List<EdgeRequest> requests)
    {
        List<EdgeRequest> increases = ToRequests(edit.IncreaseEdges, _names.IncreasedEnds);
        int loops = increases.RemoveAll(request => request.Low == request.High);
        Note(loops, $"Dropped {SafeText.Count(loops, "increase")} of a self-loop.");
        EdgeRequest.Combine(increases, (earlier, later) => earlier + later);
        await ReadOldWeightsAsync(increases);

        // Each edge starts from the weight that it has, unless the edit sets or removes it.
        requests.AddRange(increases.ConvertAll(request => request with { Order = -1, Weight = request.OldWeight }));
        EdgeRequest.KeepLast(requests);
        requests.AddRange(increases.ConvertAll(request => request with { Order = int.MaxValue }));
        EdgeRequest.Combine(requests, (weight, increase) => weight + increase);
    }

    /// <param name="ends">The places of their ends among the names.</param>
    private List<EdgeRequest> ToRequests(IReadOnlyList<Edge> edges, int[] ends)
    {
        List<EdgeRequest> requests = new(edges.Count);
        for (int i = 0; i < edges.Count; i++)
        {
            sides?.CheckEdge(_names[ends[2 * i]], _names[ends[(2 * i) + 1]]);
            EdgeRequest request = EdgeRequest.Between(_numbers[ends[2 * i]], _numbers[ends[(2 * i) + 1]]);
            requests.Add(request with { Order = 1 + i, Weight = Math.Abs(edges[i].Weight) });
        }

        return requests;
    }
}
