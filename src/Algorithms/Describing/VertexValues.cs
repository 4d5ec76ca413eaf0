using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Describing;

/// <param name="HoldsTerms">Whether a vertex may have several values.</param>
public sealed record AttributeDefinition(string Name, bool HoldsTerms);

/// <summary>
/// The attributes of a graph's vertices, added vertex by vertex, with their sums over the whole graph. Vertices that
/// were not added have none.
/// </summary>
public sealed class VertexValues(IReadOnlyList<AttributeDefinition> attributes)
{
    private const int BytesPerText = 96;

    private readonly List<int> _starts = [0];
    private readonly List<StoredValue> _values = [];
    private readonly Dictionary<(int Attribute, string Text), int> _ids = [];
    private readonly List<(int Attribute, string Text, int Holders)> _texts = [];
    private readonly Moments[] _moments = new Moments[attributes.Count];
    private readonly int[] _textCounts = new int[attributes.Count];

    public IReadOnlyList<AttributeDefinition> Attributes => attributes;

    /// <summary>About how much memory this holds.</summary>
    public long Bytes { get; private set; }

    public int Vertices => _starts.Count - 1;

    /// <summary>How many different discrete values and terms there are. Their ids are below it.</summary>
    public int Texts => _texts.Count;

    public ReadOnlySpan<StoredValue> this[int vertex] =>
        vertex < Vertices ? _values.AsSpan()[_starts[vertex].._starts[vertex + 1]] : [];

    public void Add(int attribute, double number)
    {
        _moments[attribute].Add(number);
        Add(new(~attribute, number));
    }

    /// <summary>A discrete value, or one of the vertex's distinct terms.</summary>
    public void Add(int attribute, string text)
    {
        if (!_ids.TryGetValue((attribute, text), out int id))
        {
            id = _texts.Count;
            _ids[(attribute, text)] = id;
            _texts.Add((attribute, text, 0));
            _textCounts[attribute]++;
            Bytes += BytesPerText + (2L * text.Length);
        }

        _texts.AsSpan()[id].Holders++;
        Add(new(id, 0));
    }

    public void EndVertex() => _starts.Add(_values.Count);

    public (int Attribute, string Text, int Holders) TextOf(int id) => _texts[id];

    public int AttributeOf(int id) => id < 0 ? ~id : _texts[id].Attribute;

    /// <summary>How many different values or terms an attribute has in the graph.</summary>
    public int CountTexts(int attribute) => _textCounts[attribute];

    public Moments MomentsOf(int attribute) => _moments[attribute];

    private void Add(StoredValue value)
    {
        _values.Add(value);
        Bytes += 2 * sizeof(double);
    }

    /// <param name="Id">That of a text, or the bitwise complement of a numeric attribute.</param>
    public readonly record struct StoredValue(int Id, double Number);

    /// <summary>A running mean and spread (Welford, 1962).</summary>
    public struct Moments
    {
        private int _count;
        private double _squares;

        public double Mean { get; private set; }

        public readonly double Deviation => Math.Sqrt(_squares / _count);

        public void Add(double number)
        {
            double before = number - Mean;
            _count++;
            Mean += before / _count;
            _squares += before * (number - Mean);
        }
    }
}
