using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Formats;
using Coterie.Formats.Conditions;

namespace Coterie.Engine.Exclusions;

/// <summary>Passes over some attributes of many vertices.</summary>
/// <param name="option">What an error calls the option that names the attributes.</param>
internal sealed class AttributeScan(AttributeReader attributes, string option)
{
    private const int VerticesAtOnce = 1 << 12;
    private const int Suggestions = 3;

    /// <summary>Calls back with each of the vertices that meets a condition.</summary>
    public Task MatchAsync(string text, IEnumerable<int> vertices, Action<int> take)
    {
        Condition condition = Parse(text);
        return ReadAsync(condition.Columns, vertices, (vertex, cells) =>
        {
            if (condition.Matches(cells))
            {
                take(vertex);
            }
        });
    }

    /// <param name="take">Gets each vertex with its values, or null where it has none. They are good until it returns.</param>
    public async Task ReadAsync(IReadOnlyList<string> names, IEnumerable<int> vertices, Action<int, object?[]> take)
    {
        // What is read is held a piece at a time, so it must not add up in the reservation of the request.
        Reservation.Current = null;
        int[] wanted = [.. names.Select(Find)];
        object?[] cells = new object?[wanted.Length];
        foreach (int[] piece in vertices.Chunk(attributes.PerPage(VerticesAtOnce)))
        {
            await attributes.LoadNumbersAsync(piece.Select(attributes.Graph.NumberOf));
            foreach (int vertex in piece)
            {
                Array.Clear(cells);
                foreach ((int attribute, object value) in attributes[vertex])
                {
                    int cell = Array.IndexOf(wanted, attribute);
                    if (cell >= 0)
                    {
                        cells[cell] = value;
                    }
                }

                take(vertex, cells);
            }
        }
    }

    private Condition Parse(string text)
    {
        try
        {
            return Condition.Parse(text, option);
        }
        catch (InputException error)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, error.Message);
        }
    }

    private int Find(string name)
    {
        int found = Array.FindIndex(attributes.Columns, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found >= 0)
        {
            return found;
        }

        IEnumerable<string> nearest = attributes.Columns
            .OrderBy(column => NameSuggestions.Distance(name, column.Name))
            .Take(Suggestions)
            .Select(column => SafeText.Quote(column.Name));
        string advice = attributes.Columns.Length == 0
            ? "it has none at all, and --attributes adds them"
            : $"the nearest names are {string.Join(", ", nearest)}";
        throw new CoterieException(ErrorCodes.InvalidOption, $"The graph has no attribute {SafeText.Quote(name)} for {option}; {advice}.");
    }
}
