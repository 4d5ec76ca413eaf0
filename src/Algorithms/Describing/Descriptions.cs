using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Describing;

/// <param name="Central">The most central first.</param>
/// <param name="Label">See <see cref="Naming.Label"/>.</param>
internal readonly record struct Description(int[] Central, double[] Scores, CommunityKey[] Keys, string Label);

/// <summary>The central members, keys and names of one level's communities, by their places in its list.</summary>
public sealed class Descriptions
{
    /// <summary>How many central members <see cref="NameOf"/> needs.</summary>
    public const int NamedMembers = Naming.MostMembers;

    private const string Prefix = "descriptions";

    private readonly StoredDescription[] _entries;
    private readonly int[] _central;
    private readonly double[] _scores;
    private readonly StoredKey[] _keys;
    private readonly char[] _text;

    private Descriptions(int level, StoredDescription[] entries, int[] central, double[] scores, StoredKey[] keys, char[] text)
    {
        Level = level;
        _entries = entries;
        _central = central;
        _scores = scores;
        _keys = keys;
        _text = text;
    }

    private enum KeyKind
    {
        Value,
        Number,
        Term,
    }

    public int Level { get; }

    /// <summary>What <see cref="Save"/> has put in, or null.</summary>
    public static Descriptions? Load(Bundle bundle) => bundle.Get<StoredDescription>(Prefix) is not { } entries ? null : new(
        bundle.GetValue(Prefix + "/level", 0),
        entries,
        bundle.Get<int>(Prefix + "/central")!,
        bundle.Get<double>(Prefix + "/scores")!,
        bundle.Get<StoredKey>(Prefix + "/keys")!,
        bundle.Get<char>(Prefix + "/text")!);

    /// <summary>The most central first.</summary>
    public ReadOnlySpan<int> CentralOf(int community) => _central.AsSpan(_entries[community].Central.Range);

    public ReadOnlySpan<double> ScoresOf(int community) => _scores.AsSpan(_entries[community].Central.Range);

    public int CountKeys(int community) => _entries[community].Keys.Length;

    /// <summary>For each key attribute a string, a double or an array of terms. The most distinctive come first.</summary>
    public Dictionary<string, object> KeysOf(int community) =>
        _keys[_entries[community].Keys.Range].GroupBy(key => Text(key.Attribute)).ToDictionary(same => same.Key, ValueOf);

    /// <param name="central">The names of its first central members: <see cref="NamedMembers"/>, if it has so many.</param>
    public string NameOf(int community, ReadOnlySpan<string> central) =>
        Naming.Name(
            Text(_entries[community].Label), _entries[community].LabelUses > 1, central, _entries[community].Central.Length);

    public void Save(Bundle bundle)
    {
        bundle.Set(Prefix, _entries);
        bundle.SetValue(Prefix + "/level", Level);
        bundle.Set(Prefix + "/central", _central);
        bundle.Set(Prefix + "/scores", _scores);
        bundle.Set(Prefix + "/keys", _keys);
        bundle.Set(Prefix + "/text", _text);
    }

    internal static Descriptions Of(int level, Description[] all, IReadOnlyList<AttributeDefinition> attributes)
    {
        List<int> central = [];
        List<double> scores = [];
        List<StoredKey> keys = [];
        List<char> text = [];
        Dictionary<string, Slice> known = [];
        Dictionary<string, int> uses = all.CountBy(one => one.Label).ToDictionary();
        StoredDescription[] entries = Array.ConvertAll(all, one =>
        {
            Append(scores, one.Scores);
            return new StoredDescription(
                Append(central, one.Central),
                Append(keys, Array.ConvertAll(one.Keys, Store)),
                Intern(one.Label),
                uses[one.Label]);
        });
        return new(level, entries, [.. central], [.. scores], [.. keys], [.. text]);

        StoredKey Store(CommunityKey key) => new(
            key.Number,
            Intern(attributes[key.Attribute].Name),
            Intern(key.Text ?? ""),
            KindOf(key));

        KeyKind KindOf(CommunityKey key)
        {
            if (key.Text is null)
            {
                return KeyKind.Number;
            }

            return attributes[key.Attribute].HoldsTerms ? KeyKind.Term : KeyKind.Value;
        }

        Slice Intern(string words)
        {
            if (!known.TryGetValue(words, out Slice slice))
            {
                slice = Append(text, words.AsSpan());
                known[words] = slice;
            }

            return slice;
        }
    }

    private static Slice Append<T>(List<T> list, ReadOnlySpan<T> items)
    {
        list.AddRange(items);
        return new(list.Count - items.Length, items.Length);
    }

    private object ValueOf(IEnumerable<StoredKey> ofOneAttribute) => ofOneAttribute.First().Kind switch
    {
        KeyKind.Number => ofOneAttribute.First().Number,
        KeyKind.Value => Text(ofOneAttribute.First().Text),
        _ => ofOneAttribute.Select(key => Text(key.Text)).ToArray(),
    };

    private string Text(Slice slice) => new(_text.AsSpan(slice.Range));

    private readonly record struct Slice(int Start, int Length)
    {
        public Range Range => Start..(Start + Length);
    }

    private readonly record struct StoredDescription(Slice Central, Slice Keys, Slice Label, int LabelUses);

    // Packed, so that no padding is stored.
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct StoredKey(double Number, Slice Attribute, Slice Text, KeyKind Kind);
}
