using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// The edges inside one community at a time. A member's number is its place among the members. One thread owns it.
/// </summary>
/// <param name="keepsEdges">False if only <see cref="Strengths"/> is wanted.</param>
internal sealed class CommunitySubgraph(JobContext job, bool keepsEdges)
{
    private const int RowsPerView = 1 << 12;

    // The most that any centrality keeps for each member.
    private const int BytesPerMember = 96;

    private int[] _placesFromOne = [];
    private int[] _starts = [];
    private int[] _targets = [];
    private double[] _weights = [];
    private double[] _strengths = [];
    private bool _weighted;

    public int Count { get; private set; }

    public int Arcs => _starts[Count];

    /// <summary>The weight of each member's edges to the others.</summary>
    public ReadOnlySpan<double> Strengths => _strengths.AsSpan(0, Count);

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

    /// <summary>The product of the weighted adjacency matrix and a vector, divided by a number.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product, double divisor = 1)
    {
        Cancellation.ThrowIfCancellationRequested();
        for (int member = 0; member < Count; member++)
        {
            ReadOnlySpan<int> row = Neighbours(member);
            ReadOnlySpan<double> weights = _weighted ? _weights.AsSpan(_starts[member], row.Length) : [];
            double sum = 0;
            for (int i = 0; i < row.Length; i++)
            {
                sum += weights.IsEmpty ? vector[row[i]] : weights[i] * vector[row[i]];
            }

            product[member] = sum / divisor;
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
        double strength = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            int place = _placesFromOne[neighbours[i]] - 1;
            if (place < 0)
            {
                continue;
            }

            if (_weighted)
            {
                _weights[end] = weights[i];
            }

            strength += _weighted ? weights[i] : 1;
            _targets[end++] = place;
        }

        _strengths[member] = strength;
        _starts[member + 1] = keepsEdges ? end : 0;
    }

    private void MakeRoom(long arcs)
    {
        long bytes = (arcs * (_weighted ? 12 : 4)) + ((long)BytesPerMember * Count);
        if (keepsEdges && (arcs > Array.MaxLength || !job.TryReserve(bytes)))
        {
            throw new JobRefusedException(
                $"The edges inside a community of {Count:N0} members do not fit the limit --job-memory; "
                    + "--centrality degree does not keep them.",
                overLimit: true);
        }

        Scratch.Reserve(ref _targets, (int)arcs);
        Scratch.Reserve(ref _weights, _weighted ? (int)arcs : 0);
    }
}
