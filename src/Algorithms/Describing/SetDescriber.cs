namespace Coterie.Algorithms.Describing;

/// <summary>Describes one set of vertices at a time, given the centralities of its members. One thread owns it.</summary>
public sealed class SetDescriber(VertexValues values, DescribingRules rules)
{
    private readonly KeyFinder _keys = new(values, rules);
    private readonly ShareCounter _shares = new(values);

    /// <summary>The set as the only community of a level.</summary>
    /// <param name="members">At least one, by their places in the values.</param>
    public Descriptions DescribeAlone(ReadOnlySpan<int> members, double[] scores) =>
        Descriptions.Of(level: 0, [Describe(members, scores)], values);

    internal Description Describe(ReadOnlySpan<int> members, double[] scores)
    {
        int[] places = Describer.ChooseCentral(scores, rules.Gap);
        int[] central = new int[places.Length];
        for (int rank = 0; rank < central.Length; rank++)
        {
            central[rank] = members[places[rank]];
        }

        // Every value of a lone member is a key, so such a community gets no label and goes by the member's name.
        CommunityKey[] keys = _keys.Find(members, central);
        CommunityLabel label = members.Length > 1 && keys.Length > 0 ? Naming.Label(keys, values.Attributes) : CommunityLabel.None;
        return new(central, Array.ConvertAll(places, place => scores[place]), keys, label, _shares.Count(members));
    }
}
