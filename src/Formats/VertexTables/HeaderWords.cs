using System.Text.RegularExpressions;

namespace Coterie.Formats.VertexTables;

/// <summary>The usual titles of a column of vertices and of a column of groups.</summary>
internal static partial class HeaderWords
{
    public static bool MeansVertex(string title) => VertexWord().IsMatch(title);

    public static bool MeansGroup(string title) => GroupWord().IsMatch(title);

    [GeneratedRegex("^((vertex|node|member|user|person)[ _-]?(id|name)?|id|name)$", RegexOptions.IgnoreCase)]
    private static partial Regex VertexWord();

    [GeneratedRegex(
        "^(group|community|cluster|class|label|truth|department|category|circle|club)[ _-]?(id|name)?$", RegexOptions.IgnoreCase)]
    private static partial Regex GroupWord();
}
