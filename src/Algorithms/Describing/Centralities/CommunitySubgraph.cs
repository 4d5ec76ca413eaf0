using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// The edges inside one community at a time. A member's number is its place among the members. One thread owns it.
/// </summary>
/// <param name="keepsEdges">False if only <see cref="Strengths"/> is wanted.</param>
/// <param name="bytesPerMember">What the centrality keeps for each member.</param>
internal sealed class CommunitySubgraph(JobContext job, bool keepsEdges, int bytesPerMember)
{
    private const int RowsPerView = 1 << 12;

    private int[] _placesFromOne = [];
    private int[] _starts = [];
    private int[] _targets = [];
    private double[] _weights = [];
    private double[] _strengths = [];
    private bool _weighted;
    private long _reservedBytes;

    public int Count { get; private set; }

    public int Arcs => _starts[Count];

    /// <summary>The weight of each member's edges to the others.</summary>
    public ReadOnlySpan<double> Strengths => _strengths.AsSpan(0, Count);

    /// <summary>Where each member's arcs start among the <see cref="Targets"/>, and where the last one's end.</summary>
    public ReadOnlySpan<int> Starts => _starts.AsSpan(0, Count + 1);

    public ReadOnlySpan<int> Targets => _targets.AsSpan(0, Arcs);

    /// <summary>One for each target, or none if the graph has no weights.</summary>
    public ReadOnlySpan<double> Weights => _weights.AsSpan(0, _weighted ? Arcs : 0);

    public CancellationToken Cancellation => job.Cancellation;

    public ReadOnlySpan<int> Neighbours(int member) => _targets.AsSpan(_starts[member], _starts[member + 1] - _starts[member]);

    /// <param name="loaded">A view that has the members' rows already.</param>
    public void Load(ReadOnlySpan<int> members, IGraphView? loaded = null)
    {
        Count = members.Length;
        Scratch.Reserve(ref _starts, Count + 1);
        Scratch.Reserve(ref _strengths, Count);
        for (int first = 0; first < Count; first += RowsPerView)
        {
            Cancellation.ThrowIfCancellationRequested();
            IGraphView graph = loaded ?? job.Host.OpenGraph();
            if (first == 0)
            {
                Mark(members, graph);
            }

            int end = Math.Min(Count, first + RowsPerView);
            job.Await(loaded is null ? graph.LoadRowsAsync(members[first..end]) : default);
            for (int member = first; member < end; member++)
            {
                AddRow(member, graph.Neighbours(members[member]), graph.Weights(members[member]));
            }
        }

        foreach (int vertex in members)
        {
            _placesFromOne[vertex] = 0;
        }
    }

    private void Mark(ReadOnlySpan<int> members, IGraphView graph)
    {
        _weighted = graph.Weighted;
        Scratch.Reserve(ref _placesFromOne, graph.VertexCount);
        for (int member = 0; member < members.Length; member++)
        {
            _placesFromOne[members[member]] = member + 1;
        }
    }

    private void AddRow(int member, ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights)
    {
        int start = keepsEdges ? _starts[member] : 0;
        int end = start;
        MakeRoom((long)start + neighbours.Length);
        int[] placesFromOne = _placesFromOne;
        int[] targets = _targets;

        // Each arc is written, and kept only if it is inside, because a branch on that could not be predicted.
        for (int i = 0; i < neighbours.Length; i++)
        {
            int placeFromOne = placesFromOne[neighbours[i]];
            targets[end] = placeFromOne - 1;
            if (_weighted)
            {
                _weights[end] = weights[i];
            }

            end += placeFromOne > 0 ? 1 : 0;
        }

        double strength = _weighted ? 0 : end - start;
        foreach (double weight in _weighted ? _weights.AsSpan(start..end) : [])
        {
            strength += weight;
        }

        _strengths[member] = strength;
        _starts[member + 1] = keepsEdges ? end : 0;
    }

    private void MakeRoom(long arcs)
    {
        long bytes = (arcs * (_weighted ? 12 : 4)) + ((long)bytesPerMember * Count);
        if (keepsEdges && bytes > _reservedBytes && (arcs > Array.MaxLength || !job.TryReserve(bytes)))
        {
            throw new JobRefusedException(
                $"The edges inside a community of {Count:N0} members do not fit the limit --job-memory; "
                    + "--centrality degree does not keep them.",
                overLimit: true);
        }

        _reservedBytes = Math.Max(_reservedBytes, bytes);
        Scratch.Reserve(ref _targets, (int)arcs);
        Scratch.Reserve(ref _weights, _weighted ? (int)arcs : 0);
    }
}
