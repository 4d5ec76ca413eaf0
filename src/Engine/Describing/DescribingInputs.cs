using Coterie.Algorithms.Describing;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Describing;

/// <summary>Turns options and stored attributes into what descriptions are made from, for jobs and searches alike.</summary>
internal static class DescribingInputs
{
    public const int VerticesAtOnce = 4096;

    // Longer text is prose and no key, and a page of keys must fit a message.
    private const int LongestKey = 1024;

    public static DescribingRules RulesOf(JobMethod method) => new(
        Enum.Parse<Centrality>(method.Centrality, ignoreCase: true),
        method.CentralityGap,
        method.MinShare,
        method.MaxDeviation,
        method.CentralitySamples);

    /// <summary>The attributes, with no vertex yet.</summary>
    public static VertexValues StartValues(AttributeReader attributes) =>
        new([.. attributes.Columns.Select(column => new AttributeDefinition(column.Name, column.Type == AttributeType.Terms))]);

    /// <summary>Adds the next vertices up to <paramref name="end"/>, which the reader must have loaded.</summary>
    public static void AddVertices(VertexValues values, AttributeReader attributes, int end)
    {
        while (values.Vertices < end)
        {
            foreach ((int attribute, object value) in attributes[values.Vertices])
            {
                Add(values, attribute, value);
            }

            values.EndVertex();
        }
    }

    private static void Add(VertexValues values, int attribute, object value)
    {
        if (value is double number)
        {
            values.Add(attribute, number);
            return;
        }

        foreach (string text in (value as string[] ?? [(string)value]).Where(text => text.Length <= LongestKey))
        {
            values.Add(attribute, text);
        }
    }
}
