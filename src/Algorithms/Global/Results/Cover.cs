using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <param name="Members">At least one, in rising order.</param>
/// <param name="Strengths">One for each member.</param>
internal sealed record Group(int[] Members, double[]? Strengths = null, double? Probability = null);

/// <summary>One level of communities that may overlap and may leave vertices out.</summary>
public sealed class Cover : Grouping
{
    private readonly int _vertices;
    private readonly LevelFigures _figures;
    private readonly int[] _starts;
    private readonly int[] _members;
    private readonly double[] _strengths;
    private readonly double[] _probabilities;

    private Cover(int vertices, LevelFigures figures, int[] starts, int[] members, double[] strengths, double[] probabilities)
    {
        _vertices = vertices;
        _figures = figures;
        _starts = starts;
        _members = members;
        _strengths = strengths;
        _probabilities = probabilities;
    }

    public override IReadOnlyList<LevelFigures> Figures => [_figures];

    /// <param name="groups">Their order breaks ties of size and first member, so it must not depend on the workers.</param>
    /// <param name="inside">This and the next are the shares of <see cref="LevelFigures"/>, if the groups are a partition.</param>
    internal static Cover Of(int vertices, IEnumerable<Group> groups, double inside = double.NaN, double expected = double.NaN)
    {
        Group[] sorted = [.. groups.OrderByDescending(group => group.Members.Length).ThenBy(group => group.Members[0])];
        int[] starts = new int[sorted.Length + 1];
        for (int group = 0; group < sorted.Length; group++)
        {
            starts[group + 1] = starts[group] + sorted[group].Members.Length;
        }

        return new(
            vertices,
            new(sorted.Length, inside, expected),
            starts,
            [.. sorted.SelectMany(group => group.Members)],
            [.. sorted.SelectMany(group => group.Strengths ?? [])],
            [.. sorted.Select(group => group.Probability).OfType<double>()]);
    }

    public override CommunityList At(int level) => new Listing(this);

    public override void Save(Bundle bundle, string prefix = "")
    {
        bundle.SetValue(prefix + "cover", _figures);
        bundle.SetValue(prefix + "cover/vertices", _vertices);
        bundle.Set(prefix + "cover/starts", _starts);
        bundle.Set(prefix + "cover/members", _members);
        bundle.Set(prefix + "cover/strengths", _strengths);
        bundle.Set(prefix + "cover/probabilities", _probabilities);
    }

    public static Cover? Load(Bundle bundle, string prefix)
    {
        if (bundle.Get<LevelFigures>(prefix + "cover") is not [LevelFigures figures])
        {
            return null;
        }

        return new(
            bundle.GetValue(prefix + "cover/vertices", 0),
            figures,
            bundle.Get<int>(prefix + "cover/starts")!,
            bundle.Get<int>(prefix + "cover/members")!,
            bundle.Get<double>(prefix + "cover/strengths")!,
            bundle.Get<double>(prefix + "cover/probabilities")!);
    }

    private sealed class Listing : CommunityList
    {
        private readonly Cover _cover;
        private readonly ItemsByGroup _places;

        public Listing(Cover cover)
        {
            _cover = cover;
            _places = new(cover._members, cover._vertices, 0, cover._members.Length);
            Unassigned = [.. Enumerable.Range(0, cover._vertices).Where(vertex => _places[vertex].IsEmpty)];
        }

        public override int Count => _cover._starts.Length - 1;

        public override int[] Unassigned { get; }

        public override long Bytes => sizeof(int) * ((long)_places.Starts.Length + _places.All.Length + Unassigned.Length);

        public override ReadOnlySpan<int> this[int community] => _cover._members.AsSpan(RangeOf(community));

        public override int[] CommunitiesOf(int vertex) => Array.ConvertAll(_places[vertex].ToArray(), CommunityAt);

        public override ReadOnlySpan<double> Strengths(int community) =>
            _cover._strengths.Length == 0 ? [] : _cover._strengths.AsSpan(RangeOf(community));

        public override double? Probability(int community) => _cover._probabilities.Length == 0 ? null : _cover._probabilities[community];

        private int CommunityAt(int place)
        {
            int found = Array.BinarySearch(_cover._starts, place);
            return found >= 0 ? found : ~found - 1;
        }

        private Range RangeOf(int community) => _cover._starts[community].._cover._starts[community + 1];
    }
}
