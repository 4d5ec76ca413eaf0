using System.Buffers;
using Coterie.Engine.Columns;
using MessagePack;

namespace Coterie.Engine.Graphs;

/// <summary>
/// Says where a version's attributes lie. There is a row for each vertex number that had been given out when they were written.
/// Numbers never change and are not used again, so edits and merges leave the rows as they are.
/// </summary>
internal sealed record AttributeManifest(AttributeInfo[] Columns, Column Rows)
{
    public const string ColumnName = "attributes";

    /// <summary>The last of a two-mode graph's columns. No row holds it: it follows from the name, also of a vertex added later.</summary>
    public static AttributeInfo Side { get; } = new("side", AttributeType.Discrete);

    /// <summary>The names of a two-mode graph's sides. Null for any other graph.</summary>
    public string[]? Sides { get; init; }
}

/// <summary>One vertex's values in MessagePack: for each, the attribute's place, then a string, a double or an array of strings.</summary>
internal static class AttributeRow
{
    public static void Write(IEnumerable<(int Attribute, object Value)> values, IBufferWriter<byte> row)
    {
        MessagePackWriter writer = new(row);
        foreach ((int attribute, object value) in values)
        {
            writer.Write(attribute);
            if (value is string[] terms)
            {
                writer.WriteArrayHeader(terms.Length);
                foreach (string term in terms)
                {
                    writer.Write(term);
                }
            }
            else if (value is double number)
            {
                writer.Write(number);
            }
            else
            {
                writer.Write((string)value);
            }
        }

        writer.Flush();
    }

    public static List<(int Attribute, object Value)> Read(ReadOnlySpan<byte> row)
    {
        List<(int, object)> values = [];
        for (MessagePackReader reader = new(row.ToArray()); !reader.End;)
        {
            values.Add((reader.ReadInt32(), reader.NextMessagePackType switch
            {
                MessagePackType.Array => ReadTerms(ref reader),
                MessagePackType.Float => reader.ReadDouble(),
                _ => reader.ReadString()!,
            }));
        }

        return values;
    }

    private static string[] ReadTerms(ref MessagePackReader reader)
    {
        string[] terms = new string[reader.ReadArrayHeader()];
        for (int term = 0; term < terms.Length; term++)
        {
            terms[term] = reader.ReadString()!;
        }

        return terms;
    }
}
