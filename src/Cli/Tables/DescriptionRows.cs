using Coterie.Formats;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

/// <summary>What the name of a community rests on, in lines for reading.</summary>
internal static class DescriptionRows
{
    public const int LabelWidth = 9;

    private const int RoomForCount = 20;
    private const int MostShareLines = 3;
    private const int MostValuesShown = 4;

    /// <summary>The central members, the keys and the shares, as far as they say more than the name.</summary>
    /// <param name="width">The room beside the labels.</param>
    public static IEnumerable<string> Of(Community community, int width)
    {
        string[] keys = [.. community.Keys!.Select(key => ShowKey(key.Key, key.Value))];
        IReadOnlyList<string> central = community.Central!;
        bool isInName = community.Name == string.Join(" & ", central);
        return
        [
            .. Labelled("central", isInName || central.Count == 0 ? [] : [FirstLine(central, width)]),
            .. Labelled("keys", keys.Length == 0 ? [] : [FirstNames(keys, width - RoomForCount)]),
            .. Labelled("shares", community.Size == 1 ? [] : Shares(community, width)),
        ];
    }

    public static IEnumerable<string> Labelled(string label, IEnumerable<string> lines) =>
        lines.Select((line, index) => Pad(index == 0 ? label : "", LabelWidth) + line);

    private static string ShowKey(string attribute, object value) => value switch
    {
        double mean => $"{attribute} ≈ {Round(mean)}",
        IEnumerable<string> terms => $"{attribute} = {string.Join(" + ", terms)}",
        _ => $"{attribute} = {value}",
    };

    private static string[] Shares(Community community, int width)
    {
        if (community.Shares is not { Count: > 0 } shares)
        {
            return [];
        }

        string[] items = [.. shares.Select(share => SafeText.Shorten(ShowShare(share.Key, share.Value), width))];
        string[] lines = [.. Wrap(items, width).Take(MostShareLines + 1)];
        return lines.Length > MostShareLines ? [.. lines[..(MostShareLines - 1)], lines[MostShareLines - 1] + " …"] : lines;
    }

    private static string ShowShare(string attribute, object share)
    {
        if (share is not IReadOnlyDictionary<string, int> counts)
        {
            return ShowKey(attribute, share);
        }

        IEnumerable<string> values = counts.Take(MostValuesShown).Select(value => $"{value.Key} ({value.Value})");
        return ShowKey(attribute, counts.Count > MostValuesShown ? values.Append("…") : values);
    }
}
