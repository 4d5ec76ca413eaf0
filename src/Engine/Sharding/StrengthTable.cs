using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Engine.Sharding;

/// <summary>Each vertex's strength. Without weights that is its degree, which for nearly all vertices fits 16 bits.</summary>
internal sealed class StrengthTable
{
    private const int BytesPerLargeDegree = 24;

    private readonly double[] _strengths;
    private readonly ushort[] _degrees;
    private readonly Dictionary<int, int> _largeDegrees;

    public StrengthTable(int vertices, bool weighted)
        : this(new double[weighted ? vertices : 0], new ushort[weighted ? 0 : vertices], [])
    {
    }

    private StrengthTable(double[] strengths, ushort[] degrees, Dictionary<int, int> largeDegrees)
    {
        _strengths = strengths;
        _degrees = degrees;
        _largeDegrees = largeDegrees;
    }

    public bool IsWeighted => _strengths.Length > 0;

    public long Bytes => (8L * _strengths.Length) + (2L * _degrees.Length) + ((long)BytesPerLargeDegree * _largeDegrees.Count);

    public double this[int vertex]
    {
        get
        {
            if (IsWeighted)
            {
                return _strengths[vertex];
            }

            return _degrees[vertex] < ushort.MaxValue ? _degrees[vertex] : _largeDegrees[vertex];
        }

        set
        {
            if (IsWeighted)
            {
                _strengths[vertex] = value;
                return;
            }

            _degrees[vertex] = ushort.CreateSaturating(value);
            if (value >= ushort.MaxValue)
            {
                _largeDegrees[vertex] = (int)value;
            }
        }
    }

    public static StrengthTable Load(Bundle stored) => new(
        stored.Get<double>("strengths")!,
        stored.Get<ushort>("degrees")!,
        stored.Get<int>("large-degrees/vertices")!.Zip(stored.Get<int>("large-degrees")!).ToDictionary());

    public void PrefetchAll(ReadOnlySpan<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            if (IsWeighted)
            {
                Prefetch.Element(_strengths, vertex);
            }
            else
            {
                Prefetch.Element(_degrees, vertex);
            }
        }
    }

    public void Save(Bundle stored)
    {
        stored.Set("strengths", _strengths);
        stored.Set("degrees", _degrees);
        stored.Set("large-degrees/vertices", _largeDegrees.Keys.ToArray());
        stored.Set("large-degrees", _largeDegrees.Values.ToArray());
    }
}
