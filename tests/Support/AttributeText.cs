namespace Coterie.Tests.Support;

internal static class AttributeText
{
    /// <summary>As "a team=red|b".</summary>
    public static async Task<string> SpellAttributesAsync(this Graph graph) => string.Join(
        '|',
        await graph.ReadAttributesAsync()
            .Select(vertex => vertex.Vertex + string.Concat(vertex.Values.Select(value => $" {value.Key}={value.Value}")))
            .ToArrayAsync());
}
