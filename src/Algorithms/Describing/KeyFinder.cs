using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Describing;

/// <summary>A value that is typical of a community.</summary>
/// <param name="Text">A discrete value or one term. Null for a number.</param>
/// <param name="Contrast">How far the community stands out from the whole graph by it, in standard deviations among the
/// graph's vertices.</param>
/// <param name="Share">That of the members who have the text.</param>
internal readonly record struct CommunityKey(int Attribute, string? Text, double Number, double Contrast, double Share = 0);

/// <summary>
/// Takes the values of a community's central members, and keeps those that hold for the community too. One thread owns
/// it.
/// </summary>
internal sealed class KeyFinder(VertexValues values, DescribingRules rules)
{
    private Dictionary<int, ValueCounts> _counts = [];

    /// <summary>The most distinctive first.</summary>
    public CommunityKey[] Find(ReadOnlySpan<int> members, ReadOnlySpan<int> central)
    {
        // Clearing a dictionary costs as much as its largest size so far, so a far too large one is replaced.
        _counts = _counts.Count > 4 * members.Length ? [] : _counts;
        _counts.Clear();
        Count(central, areCentral: true);
        if (_counts.Count == 0)
        {
            return [];
        }

        Count(members, areCentral: false);
        int size = members.Length;
        int centralCount = central.Length;
        IEnumerable<CommunityKey> numbers =
            _counts.Where(entry => entry.Key < 0).SelectMany(entry => JudgeNumber(~entry.Key, entry.Value));
        IEnumerable<CommunityKey> texts = _counts.Keys.Where(id => id >= 0).GroupBy(id => values.TextOf(id).Attribute)
            .SelectMany(ids => Nominate(ids, centralCount)).SelectMany(id => JudgeText(id, size));
        return [.. numbers.Concat(texts)
            .OrderByDescending(key => key.Contrast)
            .ThenBy(key => key.Attribute)
            .ThenBy(key => key.Text, StringComparer.Ordinal)];
    }

    /// <summary>Only what a central member has can be a key, so nothing else is counted.</summary>
    private void Count(ReadOnlySpan<int> vertices, bool areCentral)
    {
        foreach (int vertex in vertices)
        {
            foreach ((int id, double number) in values[vertex])
            {
                if (areCentral || _counts.ContainsKey(id))
                {
                    ref ValueCounts counts = ref CollectionsMarshal.GetValueRefOrAddDefault(_counts, id, out _);
                    ref (int Count, double Sum) part = ref areCentral ? ref counts.Central : ref counts.All;
                    part = (part.Count + 1, part.Sum + number);
                }
            }
        }
    }

    /// <summary>The commonest value among the central members; of terms, also all that half of them have.</summary>
    private IEnumerable<int> Nominate(IGrouping<int, int> ids, int centralCount)
    {
        int most = ids.Max(id => _counts[id].Central.Count);
        IEnumerable<int> commonest = ids.Where(id => _counts[id].Central.Count == most);
        return values.Attributes[ids.Key].HoldsTerms
            ? commonest.Union(ids.Where(id => 2 * _counts[id].Central.Count >= centralCount))
            : commonest.OrderByDescending(id => _counts[id].All.Count)
                .ThenBy(id => values.TextOf(id).Text, StringComparer.Ordinal)
                .Take(1);
    }

    private CommunityKey[] JudgeText(int id, int size)
    {
        (int attribute, string text, int holders) = values.TextOf(id);
        double share = (double)_counts[id].All.Count / size;
        double usual = (double)holders / values.Vertices;
        return share > rules.MinShare
            ? [new(attribute, text, 0, usual < 1 ? (share - usual) / Math.Sqrt(usual * (1 - usual)) : 0, share)]
            : [];
    }

    private CommunityKey[] JudgeNumber(int attribute, ValueCounts counts)
    {
        double central = counts.Central.Sum / counts.Central.Count;
        double mean = counts.All.Sum / counts.All.Count;
        VertexValues.Moments usual = values.MomentsOf(attribute);

        // A name shows the central members' mean, so that must stand out from the graph's on the same side as the
        // community's does.
        double apart = Math.Max(0, Math.Max(Math.Min(mean, central) - usual.Mean, usual.Mean - Math.Max(mean, central)));
        return Math.Abs(central - mean) < rules.MaxDeviation * Math.Abs(mean)
            ? [new(attribute, null, central, usual.Deviation > 0 ? apart / usual.Deviation : 0)]
            : [];
    }

    private struct ValueCounts
    {
        public (int Count, double Sum) Central;
        public (int Count, double Sum) All;
    }
}
