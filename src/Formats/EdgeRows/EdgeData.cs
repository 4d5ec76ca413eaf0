using System.Text;
using System.Text.RegularExpressions;

namespace Coterie.Formats.EdgeRows;

/// <summary>What NetworkX writes after an edge's ends, such as <c>{'weight': 2}</c>.</summary>
internal static partial class EdgeData
{
    /// <summary>Empty if the data has no weight.</summary>
    /// <param name="cells">The data, as the table's separator has cut it up.</param>
    public static byte[] WeightOf(string[] cells)
    {
        string data = string.Join(", ", cells).Replace(":, ", ": ", StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes(Weight().Match(data).Groups[1].Value);
    }

    [GeneratedRegex("""["']?\bweight["']?\s*:\s*(?:np\.\w+\()?([^,})\s]+)""")]
    private static partial Regex Weight();
}
