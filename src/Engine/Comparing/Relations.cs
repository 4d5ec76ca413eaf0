using Coterie.Algorithms.Measures;

namespace Coterie.Engine.Comparing;

/// <summary>Finds the <see cref="CommunityRelation"/> of every community of two results.</summary>
internal sealed class Relations
{
    private const int None = -1;

    private readonly SharedPart _first;
    private readonly SharedPart _second;
    private readonly Containment _firstInSecond;
    private readonly Containment _secondInFirst;
    private readonly List<PlacePair> _pairs = [];

    public Relations(SharedPart first, SharedPart second)
    {
        _first = first;
        _second = second;
        _firstInSecond = new(first.Communities, second.Communities);
        _secondInFirst = new(second.Communities, first.Communities);
        AddMatches();
        int splits = AddSplits();
        int mergers = AddMergers();
        AddUnrelated();
        Counts = new(
            CountPairs(CommunityRelation.Identical),
            CountPairs(CommunityRelation.Matched),
            splits,
            mergers,
            CountPairs(CommunityRelation.Ended),
            CountPairs(CommunityRelation.Born));
    }

    public RelationCounts Counts { get; }

    public int PairCount => _pairs.Count;

    private IEnumerable<int> FirstPlaces => Enumerable.Range(0, _first.Summary.Communities);

    private IEnumerable<int> SecondPlaces => Enumerable.Range(0, _second.Summary.Communities);

    /// <summary>The pairs of one split or merger stay together, with the largest part first.</summary>
    public ComparedPair[] ListLargest(int limit) => [.. _pairs.OrderBy(RankOf).Take(limit).Select(Describe)];

    private (int, CommunityRelation, int, int) RankOf(PlacePair pair) => pair.Relation is CommunityRelation.Merged or CommunityRelation.Born
        ? (-_second.SizeOf(pair.Second), pair.Relation, pair.Second, -pair.Shared)
        : (-_first.SizeOf(pair.First), pair.Relation, pair.First, -pair.Shared);

    private ComparedPair Describe(PlacePair pair) => new(
        pair.Relation,
        pair.First == None ? null : _first.Describe(pair.First),
        pair.Second == None ? null : _second.Describe(pair.Second),
        pair.Shared);

    private int CountPairs(CommunityRelation relation) => _pairs.Count(pair => pair.Relation == relation);

    private void AddMatches()
    {
        foreach (int first in FirstPlaces)
        {
            if (_secondInFirst.PartsOf(first) is [int second] && _firstInSecond.PartsOf(second) is [int only] && only == first)
            {
                int shared = _firstInSecond.SharedBy(first);
                bool isIdentical = shared == _first.SizeOf(first) && shared == _second.SizeOf(second);
                _pairs.Add(new(isIdentical ? CommunityRelation.Identical : CommunityRelation.Matched, first, second, shared));
            }
        }
    }

    private int AddSplits()
    {
        int[] wholes = [.. FirstPlaces.Where(_secondInFirst.IsDivided)];
        foreach (int first in wholes)
        {
            foreach (int second in _secondInFirst.PartsOf(first))
            {
                _pairs.Add(new(CommunityRelation.Split, first, second, _secondInFirst.SharedBy(second)));
            }
        }

        return wholes.Length;
    }

    private int AddMergers()
    {
        int[] wholes = [.. SecondPlaces.Where(_firstInSecond.IsDivided)];
        foreach (int second in wholes)
        {
            foreach (int first in _firstInSecond.PartsOf(second))
            {
                _pairs.Add(new(CommunityRelation.Merged, first, second, _firstInSecond.SharedBy(first)));
            }
        }

        return wholes.Length;
    }

    private void AddUnrelated()
    {
        int[] ended = [.. FirstPlaces.Except(_pairs.Select(pair => pair.First))];
        int[] born = [.. SecondPlaces.Except(_pairs.Select(pair => pair.Second))];
        _pairs.AddRange(ended.Select(first => new PlacePair(CommunityRelation.Ended, first, None, Shared: 0)));
        _pairs.AddRange(born.Select(second => new PlacePair(CommunityRelation.Born, None, second, Shared: 0)));
    }

    /// <summary>A <see cref="ComparedPair"/> whose communities are places in the two <see cref="SharedPart"/>s.</summary>
    private readonly record struct PlacePair(CommunityRelation Relation, int First, int Second, int Shared);
}
