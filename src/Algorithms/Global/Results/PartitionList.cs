using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>Communities of which each vertex is in exactly one.</summary>
internal sealed class PartitionList : CommunityList
{
    private readonly ItemsByGroup _members;
    private readonly int[] _communityOf;
    private readonly int[]? _ids;

    /// <param name="labels">Numbered in the order of their first vertices.</param>
    /// <param name="ids">In the order of the list. Null if each is its place there.</param>
    public PartitionList(int[] labels, int count, int[]? ids = null)
    {
        _ids = ids;
        _communityOf = Labels.Compose(labels, Places(labels, count));
        _members = new(_communityOf, count, 0, labels.Length);
    }

    public override int Count => _members.Starts.Length - 1;

    public override long Bytes => sizeof(int) * (Count + (2L * _communityOf.Length));

    public override ReadOnlySpan<int> this[int community] => _members[community];

    /// <summary>Each label's place in the list.</summary>
    public static int[] Places(int[] labels, int count)
    {
        // A key has minus the size in its high half and the label in its low half, so sorting the keys gives the order of the list.
        long[] keys = new long[count];
        foreach (int label in labels)
        {
            keys[label]--;
        }

        for (int label = 0; label < count; label++)
        {
            keys[label] = (keys[label] << 32) + label;
        }

        Array.Sort(keys);
        int[] places = new int[count];
        for (int place = 0; place < count; place++)
        {
            places[(int)keys[place]] = place;
        }

        return places;
    }

    public override int[] CommunitiesOf(int vertex) => [_communityOf[vertex]];

    public override int IdOf(int community) => _ids?[community] ?? community;
}
