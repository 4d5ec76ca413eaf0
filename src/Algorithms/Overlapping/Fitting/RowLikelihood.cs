using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// The part of the likelihood that depends on one vertex's row. The neighbours' strengths in the few communities under
/// consideration are copied to dense columns, one a slot, so that the likelihood and its derivatives are vector loops.
/// One thread owns it.
/// </summary>
internal sealed class RowLikelihood(int communities, EdgeProbability probability)
{
    /// <summary>The most communities that a vertex considers at once.</summary>
    public const int MostSlots = 64;

    /// <summary>Bounds the columns of a hub, which then considers fewer.</summary>
    private const int MostCells = 1 << 22;

    // For each community, one more than its slot, or the bitwise complement of its place in Outside, or 0 if it has neither.
    private readonly int[] _marks = new int[communities];
    private readonly int[] _communities = new int[2 * MostSlots];
    private readonly double[] _totals = new double[2 * MostSlots];
    private double[] _cells = [];
    private double[] _rates = [];
    private double[] _slopes = [];
    private OutsideCommunity[] _outside = [];
    private NeighbourStrength[] _neighbourStrengths = [];
    private int _outsideCount;
    private int _neighbourStrengthCount;
    private int _stride;

    public int Slots { get; private set; }

    public bool HasRoom => Slots < Math.Clamp(MostCells / Math.Max(1, _stride), 2, MostSlots);

    /// <summary>The communities of neighbours that the vertex was not in.</summary>
    public Span<OutsideCommunity> Outside => _outside.AsSpan(0, _outsideCount);

    public Span<NeighbourStrength> NeighbourStrengths => _neighbourStrengths.AsSpan(0, _neighbourStrengthCount);

    /// <summary>(1 − P)/P for each neighbour, at the strengths last evaluated.</summary>
    public ReadOnlySpan<double> Slopes => _slopes;

    public int CommunityAt(int slot) => _communities[slot];

    /// <summary>Gives the vertex's own communities the first slots, and copies its strengths in them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(MutableAffiliations model, int vertex, ReadOnlySpan<int> neighbours, Span<double> strengths)
    {
        model.Prefetch(neighbours);
        ReadOnlySpan<Affiliation> own = model[vertex];
        int[] marks = _marks;
        int stride = EdgeProbability.Padded(neighbours.Length);
        int outside = 0;
        int listed = 0;
        Span<double> cells = Scratch.Zeroed(ref _cells, own.Length * stride);
        Scratch.Reserve(ref _rates, stride);
        Scratch.Reserve(ref _slopes, stride);
        for (int slot = 0; slot < own.Length; slot++)
        {
            (int community, float strength) = own[slot];
            marks[community] = slot + 1;
            _communities[slot] = community;
            _totals[slot] = model.Totals[community] - strength;
            strengths[slot] = strength;
        }

        for (int i = 0; i < neighbours.Length; i++)
        {
            ReadOnlySpan<Affiliation> row = model[neighbours[i]];
            Scratch.Reserve(ref _neighbourStrengths, listed + row.Length);
            Scratch.Reserve(ref _outside, outside + row.Length);
            foreach (Affiliation entry in row)
            {
                ref int mark = ref marks[entry.Community];
                if (mark > 0)
                {
                    cells[((mark - 1) * stride) + i] = entry.Strength;
                    continue;
                }

                if (mark == 0)
                {
                    _outside[outside] = new() { Community = entry.Community };
                    mark = ~outside;
                    outside++;
                }

                _outside[~mark].Neighbours++;
                _outside[~mark].Strength += entry.Strength;
                _neighbourStrengths[listed++] = new(~mark, i, entry.Strength);
            }
        }

        Slots = own.Length;
        _stride = stride;
        _outsideCount = outside;
        _neighbourStrengthCount = listed;
        foreach (Affiliation entry in own)
        {
            marks[entry.Community] = 0;
        }

        foreach (ref OutsideCommunity outsideCommunity in Outside)
        {
            marks[outsideCommunity.Community] = 0;
        }
    }

    /// <summary>The place in <see cref="Outside"/> of the first with the highest promise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MostPromising()
    {
        Span<OutsideCommunity> outside = Outside;
        int best = 0;
        for (int i = 1; i < outside.Length; i++)
        {
            best = outside[i].Promise > outside[best].Promise ? i : best;
        }

        return best;
    }

    /// <summary>Gives an outside community the next slot, and returns that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Open(MutableAffiliations model, int outsideCommunity)
    {
        Scratch.Reserve(ref _cells, (Slots + 1) * _stride);
        Span<double> column = _cells.AsSpan(Slots * _stride, _stride);
        column.Clear();
        foreach (NeighbourStrength neighbourStrength in NeighbourStrengths)
        {
            if (neighbourStrength.OutsideCommunity == outsideCommunity)
            {
                column[neighbourStrength.Neighbour] = neighbourStrength.Strength;
            }
        }

        _communities[Slots] = _outside[outsideCommunity].Community;
        _totals[Slots] = model.Totals[_outside[outsideCommunity].Community];
        return Slots++;
    }

    public void CloseLast() => Slots--;

    /// <summary>The log-likelihood at these strengths, but for a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> strengths)
    {
        Span<Vector256<double>> rates = EdgeProbability.Vectors(_rates.AsSpan(0, _stride));
        rates.Clear();
        double allPairs = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            double strength = strengths[slot];
            if (strength > 0)
            {
                ReadOnlySpan<Vector256<double>> column = Column(slot);
                allPairs += strength * _totals[slot];
                for (int i = 0; i < rates.Length; i++)
                {
                    rates[i] += column[i] * strength;
                }
            }
        }

        return probability.SumLogOdds(rates, EdgeProbability.Vectors(_slopes)) - allPairs;
    }

    /// <summary>
    /// At the strengths last evaluated: the first derivative, Σ F_v (1 − P)/P over neighbours less Σ F_v over all others,
    /// which is Σ F_v/P over neighbours less the column's total; and the second derivative, negated.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Gradient, double Curvature) Derivatives(int slot)
    {
        ReadOnlySpan<Vector256<double>> column = Column(slot);
        ReadOnlySpan<Vector256<double>> slopes = EdgeProbability.Vectors(_slopes);
        Vector256<double> gradient = default;
        Vector256<double> curvature = default;
        for (int i = 0; i < column.Length; i++)
        {
            Vector256<double> pull = column[i] * slopes[i];
            gradient += pull + column[i];
            curvature += pull * (pull + column[i]);
        }

        return (EdgeProbability.Sum(gradient) - _totals[slot], EdgeProbability.Sum(curvature));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector256<double>> Column(int slot) => EdgeProbability.Vectors(_cells.AsSpan(slot * _stride, _stride));

    /// <summary>A neighbour's strength in an outside community.</summary>
    public readonly record struct NeighbourStrength(int OutsideCommunity, int Neighbour, float Strength);

    public struct OutsideCommunity
    {
        public int Community;
        public int Neighbours;

        /// <summary>That of those neighbours together.</summary>
        public double Strength;

        /// <summary>The strength that the vertex might take in it. The chooser sets this.</summary>
        public double Guess;

        /// <summary>The chooser's estimate of what joining would gain.</summary>
        public double Promise;
    }
}
