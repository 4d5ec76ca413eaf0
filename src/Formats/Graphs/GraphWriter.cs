using System.Buffers;
using System.Globalization;
using System.Text;
using Coterie.Formats.Attributes;

namespace Coterie.Formats.Graphs;

/// <summary>Writes a graph as it streams by: all vertices first, then all edges, in the order of their earlier end.</summary>
public abstract class GraphWriter(IBufferWriter<byte> output, GraphShape shape)
{
    private WrittenField[]? _fields;

    /// <summary>Whether the format has a list of vertices. If not, those without an edge are lost.</summary>
    public virtual bool ListsVertices => true;

    /// <summary>What else the format cannot hold, as a note.</summary>
    public virtual string? Loss => null;

    /// <summary>The most memory that it holds back before writing.</summary>
    public virtual long WorkingMemory => 0;

    /// <summary>A note in ASCII, if the format does not allow some attribute's name.</summary>
    public string? Renaming
    {
        get
        {
            if (Array.Find(Fields, written => written.Source is not null && written.Title != written.Source) is not { } renamed)
            {
                return null;
            }

            string example = renamed.Title.All(IsPlain) ? $", as to {renamed.Title}" : "";
            return $"Attributes whose names this format reserves or cannot spell were renamed{example}.";
        }
    }

    /// <summary>The community, if there is one, and the attributes.</summary>
    protected WrittenField[] Fields
    {
        get
        {
            _fields ??= (shape.Attributes ?? new([])).Fields(shape.HasCommunities, SpellAttribute);
            return _fields;
        }
    }

    protected IBufferWriter<byte> Output => output;

    protected GraphShape Shape => shape;

    /// <summary>All that the format cannot hold of a graph with so many vertices without edges, as a note.</summary>
    public string? LossWith(int isolated) => ListsVertices || isolated == 0
        ? Loss
        : $"This format leaves out {SafeText.Count(isolated, "vertex", "vertices")} without edges, which graphml keeps.";

    public abstract void Begin();

    /// <param name="community">−1 for none.</param>
    /// <param name="values">Its values of the shape's attributes.</param>
    public virtual void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
    }

    public abstract void WriteEdge(string source, string target, double weight);

    /// <summary>The same for an edge without a weight, between vertices whose names are these numbers.</summary>
    public virtual void WriteEdge(int source, int target) => WriteEdge(Number(source), Number(target), 1);

    public virtual void Finish()
    {
    }

    protected static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    protected void Write(string text) => Encoding.UTF8.GetBytes(text, output);

    protected static bool IsPlain(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    protected virtual string SpellAttribute(string name) => name;

    /// <summary>Spells each field that the vertex has, from its value as text.</summary>
    protected string SpellFields(int community, IReadOnlyDictionary<string, object>? values, Func<WrittenField, string, string> spell)
    {
        StringBuilder spelt = new();
        foreach (WrittenField field in Fields)
        {
            object? value = field.Source is null ? (double)community : values?.GetValueOrDefault(field.Source);
            if (value is not null)
            {
                string text = AttributeValue.Show(value);
                spelt.Append(spell(field, field.Type == FieldType.Boolean ? text.ToLowerInvariant() : text));
            }
        }

        return spelt.ToString();
    }
}
