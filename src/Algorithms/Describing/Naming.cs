using System.Globalization;

namespace Coterie.Algorithms.Describing;

/// <summary>The part of a name that comes from attributes.</summary>
/// <param name="WithoutShares">Communities in which this is the same need more to tell them apart.</param>
internal sealed record CommunityLabel(string Text, string WithoutShares)
{
    public static CommunityLabel None { get; } = new("", "");
}

/// <summary>Puts a community's name into words.</summary>
internal static class Naming
{
    /// <summary>The most central members that a name mentions.</summary>
    public const int MostMembers = 3;

    private const int MostAttributes = 2;
    private const int MostTerms = 3;
    private const int LongestPart = 40;
    private const double LeastContrast = 0.3;

    // Where and how a drawing program has put a vertex says nothing about it.
    private static readonly HashSet<string> OfDrawing = new(
        "x y z r g b vx vy fx fy pos index size width height shape style color colour fillcolor fontcolor fontname fontsize".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The keys that set a community apart from the graph, such as <c>club = Officer (94%), age ≈ 31.5</c>. Empty if none
    /// does.
    /// </summary>
    public static CommunityLabel Label(CommunityKey[] keys, IReadOnlyList<AttributeDefinition> attributes)
    {
        CommunityKey[] telling = Array.FindAll(
            keys, key => key.Contrast >= LeastContrast && !OfDrawing.Contains(attributes[key.Attribute].Name));
        if (telling.Length == 0)
        {
            return CommunityLabel.None;
        }

        IGrouping<AttributeDefinition, CommunityKey>[] named =
        [
            .. telling.Where(key => key.Contrast >= telling[0].Contrast / 2).GroupBy(key => attributes[key.Attribute]).Take(MostAttributes),
        ];
        return new(Spell(key => $"{Shorten(key.Text!)} ({Percent(key.Share)}%)"), Spell(key => Shorten(key.Text!)));

        string Spell(Func<CommunityKey, string> value) =>
            string.Join(", ", named.Select(same => Shorten(same.Key.Name) + Relation(same, value)));
    }

    /// <param name="isShared">Whether another community has the same label.</param>
    /// <param name="central">The names of the first central members.</param>
    public static string Name(string label, bool isShared, ReadOnlySpan<string> central, int centralCount)
    {
        if (label.Length > 0)
        {
            return isShared ? $"{label} ({Shorten(central[0])})" : label;
        }

        return centralCount > MostMembers
            ? $"{Shorten(central[0])} & {Shorten(central[1])} et al."
            : string.Join(" & ", central[..centralCount].ToArray().Select(Shorten));
    }

    private static string Relation(IEnumerable<CommunityKey> ofOneAttribute, Func<CommunityKey, string> value) =>
        ofOneAttribute.First() is { Text: null } number
            ? $" ≈ {Round(number.Number)}"
            : $" = {string.Join(" + ", ofOneAttribute.Take(MostTerms).Select(value))}";

    /// <summary>Only all members are 100%.</summary>
    private static int Percent(double share) => share < 1 ? Math.Clamp((int)Math.Round(100 * share), 1, 99) : 100;

    private static string Round(double number) =>
        number.ToString(Math.Abs(number) is >= 100 and < 1e12 ? "N0" : "G3", CultureInfo.InvariantCulture);

    private static string Shorten(string text) =>
        text.Length <= LongestPart
            ? text
            : text[..(char.IsLowSurrogate(text[LongestPart]) ? LongestPart - 1 : LongestPart)] + "…";
}
