namespace Coterie.Algorithms.Describing;

/// <summary>How many members have a value, or their mean of a numeric attribute.</summary>
/// <param name="Id">As in <see cref="VertexValues.StoredValue"/>.</param>
internal readonly record struct ValueShare(int Id, double Amount);

/// <summary>Counts the values of one community's members at a time. One thread owns it.</summary>
internal sealed class ShareCounter
{
    // An attribute with so few values in the graph has all of them listed, since a rare one may be what users look for.
    private const int FewValues = 20;
    private const int Commonest = 5;

    // Numbers are summed at this power of two, which is exact and keeps any sum finite.
    private const double SumScale = 1.0 / (1L << 32);

    private readonly VertexValues _values;
    private readonly int[] _holders;
    private readonly double[] _sums;
    private readonly int _attributes;
    private readonly List<int> _met = [];
    private readonly List<ValueShare> _shares = [];
    private readonly Comparison<int> _order;

    public ShareCounter(VertexValues values)
    {
        _values = values;
        _attributes = values.Attributes.Count;
        _holders = new int[_attributes + values.Texts];
        _sums = new double[_attributes];
        _order = Compare;
    }

    /// <summary>In the order of the attributes, and the commonest value of each first.</summary>
    public ValueShare[] Count(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            foreach ((int id, double number) in _values[member])
            {
                Add(id, number);
            }
        }

        _met.Sort(_order);
        _shares.Clear();
        int rank = 0;
        for (int i = 0; i < _met.Count; i++)
        {
            int id = _met[i];
            int attribute = _values.AttributeOf(id);
            rank = i > 0 && _values.AttributeOf(_met[i - 1]) == attribute ? rank + 1 : 0;
            if (rank < Commonest || _values.CountTexts(attribute) <= FewValues)
            {
                _shares.Add(new(id, id < 0 ? _sums[attribute] / Holders(id) / SumScale : Holders(id)));
            }

            Holders(id) = 0;
            _sums[attribute] = 0;
        }

        _met.Clear();
        return [.. _shares];
    }

    /// <summary>The ids of numeric attributes are negative, so they come before those of the texts.</summary>
    private ref int Holders(int id) => ref _holders[_attributes + id];

    private void Add(int id, double number)
    {
        if (Holders(id) == 0)
        {
            _met.Add(id);
        }

        Holders(id)++;
        if (id < 0)
        {
            _sums[~id] += number * SumScale;
        }
    }

    private int Compare(int first, int second)
    {
        int byAttribute = _values.AttributeOf(first) - _values.AttributeOf(second);
        if (byAttribute != 0 || first == second)
        {
            return byAttribute;
        }

        int byHolders = Holders(second) - Holders(first);
        return byHolders != 0 ? byHolders : string.CompareOrdinal(_values.TextOf(first).Text, _values.TextOf(second).Text);
    }
}
