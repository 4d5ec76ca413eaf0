namespace Coterie.Algorithms.Global.Results;

/// <summary>A level's communities with only their members on one side. They keep their ids, and those without any are left out.</summary>
public sealed class SideList : CommunityList
{
    private const int Absent = -1;

    private readonly CommunityList _whole;
    private readonly (int First, int End) _side;

    // From this list to the whole one, and back.
    private readonly int[] _placesInWhole;
    private readonly int[] _places;

    /// <param name="side">The range of its vertices.</param>
    public SideList(CommunityList whole, (int First, int End) side)
    {
        _whole = whole;
        _side = side;
        _placesInWhole =
        [
            .. Enumerable.Range(0, whole.Count)
                .Where(place => !MembersAt(place).IsEmpty)
                .OrderBy(place => (-MembersAt(place).Length, MembersAt(place)[0])),
        ];
        _places = new int[whole.Count];
        Array.Fill(_places, Absent);
        for (int place = 0; place < _placesInWhole.Length; place++)
        {
            _places[_placesInWhole[place]] = place;
        }

        Unassigned = whole.Unassigned[PartOf(whole.Unassigned)];
    }

    public override int Count => _placesInWhole.Length;

    public override int[] Unassigned { get; }

    /// <summary>It keeps the whole list alive.</summary>
    public override long Bytes => _whole.Bytes + (sizeof(int) * ((long)Count + _places.Length + Unassigned.Length));

    public override ReadOnlySpan<int> this[int community] => MembersAt(_placesInWhole[community]);

    /// <summary>The vertex may be on either side.</summary>
    public override int[] CommunitiesOf(int vertex) =>
        [.. _whole.CommunitiesOf(vertex).Select(place => _places[place]).Where(place => place != Absent).Order()];

    public override int PlaceInLevel(int community) => _placesInWhole[community];

    public override int IdOf(int community) => _whole.IdOf(_placesInWhole[community]);

    public override ReadOnlySpan<double> Strengths(int community) => OfMembers(_whole.Strengths(_placesInWhole[community]), community);

    public override double? Probability(int community) => _whole.Probability(_placesInWhole[community]);

    public override ReadOnlySpan<double> Confidences(int community) => OfMembers(_whole.Confidences(_placesInWhole[community]), community);

    public override double? Stability(int community) => _whole.Stability(_placesInWhole[community]);

    private static int CountBelow(ReadOnlySpan<int> rising, int vertex)
    {
        int found = rising.BinarySearch(vertex);
        return found < 0 ? ~found : found;
    }

    private Range PartOf(ReadOnlySpan<int> rising) => CountBelow(rising, _side.First)..CountBelow(rising, _side.End);

    private ReadOnlySpan<int> MembersAt(int placeInWhole) => _whole[placeInWhole][PartOf(_whole[placeInWhole])];

    private ReadOnlySpan<double> OfMembers(ReadOnlySpan<double> scores, int community) =>
        scores.IsEmpty ? scores : scores[PartOf(_whole[_placesInWhole[community]])];
}
