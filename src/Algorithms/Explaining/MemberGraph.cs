using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Explaining;

/// <summary>
/// The edges between the members of a search's answer, and each member's weight inside and outside it. A member's slot is its place
/// among the members. Seeds that are not members have the slots after those, and edges only towards the members.
/// </summary>
public sealed class MemberGraph
{
    private readonly VertexIndex _slots = new();
    private readonly List<int> _starts = [];
    private readonly List<Tie> _ties = [];
    private readonly List<double> _inside = [];
    private readonly List<double> _outside = [];

    public int Members { get; private set; }

    /// <summary>The vertex of each slot.</summary>
    public ReadOnlySpan<int> Vertices => _slots.Vertices;

    /// <summary>For each member, the weight of its edges to other members.</summary>
    public ReadOnlySpan<double> WeightsInside => _inside.AsSpan()[..Members];

    /// <summary>For each member, the weight of its other edges.</summary>
    public ReadOnlySpan<double> WeightsOutside => _outside.AsSpan()[..Members];

    internal int[] SeedSlots { get; private set; } = [];

    public async ValueTask LoadAsync(IGraphView graph, int[] members, int[] seeds, Effort effort)
    {
        _slots.Clear();
        foreach (int member in members)
        {
            _slots.GetOrAdd(member);
        }

        Members = members.Length;
        SeedSlots = Array.ConvertAll(seeds, _slots.GetOrAdd);
        await graph.LoadRowsAsync(Vertices);
        _starts.Clear();
        _ties.Clear();
        _inside.Clear();
        _outside.Clear();
        _starts.Add(0);
        foreach (int vertex in Vertices)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(vertex);
            AddRow(neighbours, graph.Weights(vertex));
            effort.Spend(neighbours.Length);
        }
    }

    /// <summary>
    /// How much each member matters, from 0 to 1: the geometric mean of the share of its weight that stays inside, and of its weight
    /// inside over the most that any member has. By the first alone a leaf would lead, and by the second a hub that belongs everywhere.
    /// </summary>
    public static double[] Score(ReadOnlySpan<double> insides, ReadOnlySpan<double> outsides)
    {
        double most = 0;
        foreach (double inside in insides)
        {
            most = Math.Max(most, inside);
        }

        double[] scores = new double[insides.Length];
        for (int member = 0; member < scores.Length; member++)
        {
            double inside = insides[member];
            scores[member] = inside > 0 ? Math.Sqrt(inside / (inside + outsides[member]) * (inside / most)) : 0;
        }

        return scores;
    }

    public double[] ScoreMembers() => Score(WeightsInside, WeightsOutside);

    internal ReadOnlySpan<Tie> TiesOf(int slot) => _ties.AsSpan()[_starts[slot].._starts[slot + 1]];

    private void AddRow(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights)
    {
        double inside = 0;
        double outside = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            int slot = _slots.Find(neighbours[i]);
            if (slot >= 0 && slot < Members)
            {
                inside += weight;
                _ties.Add(new(slot, weight));
            }
            else
            {
                outside += weight;
            }
        }

        _starts.Add(_ties.Count);
        _inside.Add(inside);
        _outside.Add(outside);
    }

    /// <summary>An edge to a member.</summary>
    internal readonly record struct Tie(int Member, double Weight);
}
