using System.Runtime.InteropServices;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Describing;

/// <summary>What the members of one level's communities have of each attribute, by the communities' places in its list.</summary>
internal sealed class AttributeShares
{
    private readonly int[] _starts;
    private readonly StoredShare[] _shares;
    private readonly ValueName[] _names;
    private readonly char[] _text;

    private AttributeShares(int[] starts, StoredShare[] shares, ValueName[] names, char[] text)
    {
        _starts = starts;
        _shares = shares;
        _names = names;
        _text = text;
    }

    public static AttributeShares Of(Description[] all, VertexValues values)
    {
        int[] starts = new int[all.Length + 1];
        List<StoredShare> shares = [];
        List<ValueName> names = [];
        Dictionary<int, int> places = [];
        TextPool text = new();
        for (int community = 0; community < all.Length; community++)
        {
            foreach ((int id, double amount) in all[community].Shares)
            {
                if (places.TryAdd(id, names.Count))
                {
                    Slice attribute = text.Intern(values.Attributes[values.AttributeOf(id)].Name);
                    names.Add(new(attribute, id < 0 ? ValueName.OfMean : text.Intern(values.TextOf(id).Text)));
                }

                shares.Add(new(amount, places[id]));
            }

            starts[community + 1] = shares.Count;
        }

        return new(starts, [.. shares], [.. names], text.ToArray());
    }

    /// <summary>What <see cref="Save"/> has put in. Null for a result of 0.1.109.</summary>
    public static AttributeShares? Load(Bundle bundle, string prefix) => bundle.Get<int>(prefix + "/starts") is not { } starts ? null : new(
        starts, bundle.Get<StoredShare>(prefix)!, bundle.Get<ValueName>(prefix + "/names")!, bundle.Get<char>(prefix + "/text")!);

    public void Save(Bundle bundle, string prefix)
    {
        bundle.Set(prefix, _shares);
        bundle.Set(prefix + "/starts", _starts);
        bundle.Set(prefix + "/names", _names);
        bundle.Set(prefix + "/text", _text);
    }

    public int Count(int community) => _starts[community + 1] - _starts[community];

    /// <summary>For each attribute a double, or a dictionary of its values and their counts.</summary>
    public Dictionary<string, object> Of(int community)
    {
        Dictionary<string, object> byAttribute = [];
        foreach (StoredShare share in _shares.AsSpan(_starts[community], Count(community)))
        {
            ValueName name = _names[share.Name];
            string attribute = Text(name.Attribute);
            if (name.Value == ValueName.OfMean)
            {
                byAttribute[attribute] = share.Amount;
                continue;
            }

            Dictionary<string, int> counts = byAttribute.GetValueOrDefault(attribute) as Dictionary<string, int> ?? [];
            counts[Text(name.Value)] = (int)share.Amount;
            byAttribute[attribute] = counts;
        }

        return byAttribute;
    }

    private string Text(Slice slice) => new(_text.AsSpan(slice.Range));

    private readonly record struct ValueName(Slice Attribute, Slice Value)
    {
        public static Slice OfMean => new(-1, 0);
    }

    // Packed, so that no padding is stored.
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct StoredShare(double Amount, int Name);
}
