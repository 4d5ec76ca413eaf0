using System.Runtime.InteropServices;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Describing;

/// <param name="Central">The most central first.</param>
internal readonly record struct Description(
    int[] Central, double[] Scores, CommunityKey[] Keys, CommunityLabel Label, ValueShare[] Shares);

/// <summary>The central members, keys, shares and names of one level's communities, by their places in its list.</summary>
public sealed class Descriptions
{
    /// <summary>How many central members <see cref="NameOf"/> needs.</summary>
    public const int NamedMembers = Naming.MostMembers;

    private readonly StoredDescription[] _entries;
    private readonly int[] _central;
    private readonly double[] _scores;
    private readonly StoredKey[] _keys;
    private readonly char[] _text;
    private readonly AttributeShares? _shares;

    private Descriptions(
        int level, StoredDescription[] entries, int[] central, double[] scores, StoredKey[] keys, char[] text, AttributeShares? shares)
    {
        Level = level;
        _entries = entries;
        _central = central;
        _scores = scores;
        _keys = keys;
        _text = text;
        _shares = shares;
    }

    private enum KeyKind
    {
        Value,
        Number,
        Term,
    }

    public int Level { get; }

    internal long Bytes
    {
        get
        {
            Bundle stored = new();
            Save(stored, PrefixOf(0));
            return stored.Bytes;
        }
    }

    /// <summary>What <see cref="Save(Descriptions[], Bundle)"/> has put in.</summary>
    public static Descriptions[] Load(Bundle bundle)
    {
        List<Descriptions> levels = [];
        while (Load(bundle, PrefixOf(levels.Count)) is { } level)
        {
            levels.Add(level);
        }

        return [.. levels];
    }

    /// <param name="levels">The level that the job shows comes first, as 0.1.109 reads only that one.</param>
    public static void Save(Descriptions[] levels, Bundle bundle)
    {
        for (int place = 0; place < levels.Length; place++)
        {
            levels[place].Save(bundle, PrefixOf(place));
        }
    }

    /// <summary>The most central first.</summary>
    public ReadOnlySpan<int> CentralOf(int community) => _central.AsSpan(_entries[community].Central.Range);

    public ReadOnlySpan<double> ScoresOf(int community) => _scores.AsSpan(_entries[community].Central.Range);

    /// <summary>How many values its keys and shares have together.</summary>
    public int CountValues(int community) => _entries[community].Keys.Length + (_shares?.Count(community) ?? 0);

    /// <summary>For each attribute the mean as a double, or a dictionary of values and their counts. Null in a result of 0.1.109.</summary>
    public Dictionary<string, object>? SharesOf(int community) => _shares?.Of(community);

    /// <summary>For each key attribute a string, a double or an array of terms. The most distinctive come first.</summary>
    public Dictionary<string, object> KeysOf(int community) =>
        _keys[_entries[community].Keys.Range].GroupBy(key => Text(key.Attribute)).ToDictionary(same => same.Key, ValueOf);

    /// <param name="central">The names of its first central members: <see cref="NamedMembers"/>, if it has so many.</param>
    public string NameOf(int community, ReadOnlySpan<string> central) =>
        Naming.Name(
            Text(_entries[community].Label), _entries[community].LabelUses > 1, central, _entries[community].Central.Length);

    internal static Descriptions Of(int level, Description[] all, VertexValues values)
    {
        IReadOnlyList<AttributeDefinition> attributes = values.Attributes;
        List<int> central = [];
        List<double> scores = [];
        List<StoredKey> keys = [];
        TextPool text = new();
        Dictionary<string, int> uses = all.CountBy(one => one.Label.WithoutShares).ToDictionary();
        StoredDescription[] entries = Array.ConvertAll(all, one =>
        {
            scores.AddRange(one.Scores);
            return new StoredDescription(
                Slice.Append(central, one.Central),
                Slice.Append(keys, Array.ConvertAll(one.Keys, Store)),
                text.Intern(one.Label.Text),
                uses[one.Label.WithoutShares]);
        });
        return new(level, entries, [.. central], [.. scores], [.. keys], text.ToArray(), AttributeShares.Of(all, values));

        StoredKey Store(CommunityKey key) => new(
            key.Number,
            text.Intern(attributes[key.Attribute].Name),
            text.Intern(key.Text ?? ""),
            KindOf(key));

        KeyKind KindOf(CommunityKey key)
        {
            if (key.Text is null)
            {
                return KeyKind.Number;
            }

            return attributes[key.Attribute].HoldsTerms ? KeyKind.Term : KeyKind.Value;
        }
    }

    private static string PrefixOf(int place) => place == 0 ? "descriptions" : $"descriptions-{place}";

    private static Descriptions? Load(Bundle bundle, string prefix)
    {
        if (bundle.Get<StoredDescription>(prefix) is not { } entries)
        {
            return null;
        }

        return new(
            bundle.GetValue(prefix + "/level", 0),
            entries,
            bundle.Get<int>(prefix + "/central")!,
            bundle.Get<double>(prefix + "/scores")!,
            bundle.Get<StoredKey>(prefix + "/keys")!,
            bundle.Get<char>(prefix + "/text")!,
            AttributeShares.Load(bundle, prefix + "/shares"));
    }

    private void Save(Bundle bundle, string prefix)
    {
        bundle.Set(prefix, _entries);
        bundle.SetValue(prefix + "/level", Level);
        bundle.Set(prefix + "/central", _central);
        bundle.Set(prefix + "/scores", _scores);
        bundle.Set(prefix + "/keys", _keys);
        bundle.Set(prefix + "/text", _text);
        _shares?.Save(bundle, prefix + "/shares");
    }

    private object ValueOf(IEnumerable<StoredKey> ofOneAttribute) => ofOneAttribute.First().Kind switch
    {
        KeyKind.Number => ofOneAttribute.First().Number,
        KeyKind.Value => Text(ofOneAttribute.First().Text),
        _ => ofOneAttribute.Select(key => Text(key.Text)).ToArray(),
    };

    private string Text(Slice slice) => new(_text.AsSpan(slice.Range));

    private readonly record struct StoredDescription(Slice Central, Slice Keys, Slice Label, int LabelUses);

    // Packed, so that no padding is stored.
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct StoredKey(double Number, Slice Attribute, Slice Text, KeyKind Kind);
}
