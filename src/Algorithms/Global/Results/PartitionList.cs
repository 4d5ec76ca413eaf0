using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>Communities of which each vertex is in one at most.</summary>
internal sealed class PartitionList : CommunityList
{
    // Confidences are stored as floats, whose further digits are noise.
    private const int Decimals = 6;

    private readonly ItemsByGroup _members;
    private readonly int[] _communityOf;
    private readonly int[]? _ids;
    private readonly double[]? _confidences;
    private readonly double[]? _stabilities;

    /// <param name="labels">Numbered in the order of their first vertices, or <see cref="Labels.None"/>.</param>
    /// <param name="ids">In the order of the list. Null if each is its place there.</param>
    public PartitionList(int[] labels, int count, int[]? ids = null, Certainty? certainty = null)
    {
        _ids = ids;
        Count = count;

        // The unassigned vertices are one more group, after the communities.
        int[] places = Places(labels, count);
        _communityOf = Labels.Compose(labels, places);
        _communityOf.AsSpan().Replace(Labels.None, count);
        _members = new(_communityOf, count + 1, 0, labels.Length);
        Unassigned = _members[count].ToArray();
        if (certainty is not null)
        {
            _confidences = Array.ConvertAll(_members.All, member => Math.Round(certainty.Confidences[member], Decimals));
            _stabilities = new double[count];
            for (int label = 0; label < count; label++)
            {
                _stabilities[places[label]] = Math.Round(certainty.Stabilities[label], Decimals);
            }
        }
    }

    public override int Count { get; }

    public override int[] Unassigned { get; }

    public override long Bytes =>
        (sizeof(int) * (Count + Unassigned.Length + (2L * _communityOf.Length)))
        + (_confidences is null ? 0 : sizeof(double) * ((long)_confidences.Length + Count));

    public override ReadOnlySpan<int> this[int community] => _members[community];

    /// <summary>Each label's place in the list.</summary>
    public static int[] Places(int[] labels, int count)
    {
        // A key has minus the size in its high half and the label in its low half, so sorting the keys gives the order of the list.
        long[] keys = Labels.Sizes(labels, count);
        for (int label = 0; label < count; label++)
        {
            keys[label] = (-keys[label] << 32) + label;
        }

        Array.Sort(keys);
        int[] places = new int[count];
        for (int place = 0; place < count; place++)
        {
            places[(int)keys[place]] = place;
        }

        return places;
    }

    public override int[] CommunitiesOf(int vertex) => _communityOf[vertex] == Count ? [] : [_communityOf[vertex]];

    public override int IdOf(int community) => _ids?[community] ?? community;

    public override ReadOnlySpan<double> Confidences(int community) =>
        _confidences is null ? [] : _confidences.AsSpan(_members.Starts[community].._members.Starts[community + 1]);

    public override double? Stability(int community) => _stabilities?[community];
}
