using System.Globalization;

namespace Coterie.Algorithms.Describing;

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
    /// The keys that set a community apart from the graph, such as <c>club = Officer, age ≈ 31.5</c>. Empty if none
    /// does.
    /// </summary>
    public static string Label(CommunityKey[] keys, IReadOnlyList<AttributeDefinition> attributes)
    {
        CommunityKey[] telling = Array.FindAll(
            keys, key => key.Contrast >= LeastContrast && !OfDrawing.Contains(attributes[key.Attribute].Name));
        return string.Join(", ", telling
            .Where(key => key.Contrast >= telling[0].Contrast / 2)
            .GroupBy(key => attributes[key.Attribute])
            .Take(MostAttributes)
            .Select(same => Shorten(same.Key.Name) + Relation(same)));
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

    private static string Relation(IEnumerable<CommunityKey> ofOneAttribute) => ofOneAttribute.First() is { Text: null } number
        ? $" ≈ {Round(number.Number)}"
        : $" = {string.Join(" + ", ofOneAttribute.Take(MostTerms).Select(key => Shorten(key.Text!)))}";

    private static string Round(double number) =>
        number.ToString(Math.Abs(number) is >= 100 and < 1e12 ? "N0" : "G3", CultureInfo.InvariantCulture);

    private static string Shorten(string text) =>
        text.Length <= LongestPart
            ? text
            : text[..(char.IsLowSurrogate(text[LongestPart]) ? LongestPart - 1 : LongestPart)] + "…";
}
