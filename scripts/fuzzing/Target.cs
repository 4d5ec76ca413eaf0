using System.Text.Unicode;
using Coterie.Formats;
using Coterie.Formats.Attributes;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;

namespace Coterie.Fuzzing;

/// <summary>Reads one input. Anything but a sound graph or an <see cref="InputException"/> is a finding.</summary>
internal sealed class Target : IGraphSink
{
    // As in a server, a file that asks for more is refused.
    private const long MostMemory = 8 << 20;
    private const int MostVertices = 10_000;

    private static readonly InputLimits Limits = new(UnpackedBytes: 1 << 20, LineBytes: 1 << 18);

    private int _vertices;

    /// <param name="input">One byte that chooses the flags, and then the file.</param>
    public static void Read(byte[] input)
    {
        if (input.Length == 0)
        {
            return;
        }

        long kept = 0;
        using UnpackedFile file = new(new MemoryStream(input[1..]), null, Limits)
        {
            Reserve = bytes => Demand(Interlocked.Add(ref kept, bytes) <= MostMemory),
        };
        try
        {
            AttributeTable attributes = new(file, new(null, null));
            GraphReader.Read(file, HintsOf(input[0]), new Target(), attributes);
            attributes.Settle(vertex => vertex);
        }
        catch (InputException)
        {
            // A refusal with its cause is a right answer to a damaged file.
        }
    }

    public int AddVertex(ReadOnlySpan<byte> name) =>
        !name.IsEmpty && Utf8.IsValid(name) ? AddVertex(0) : throw new InvalidOperationException("A name is empty or not UTF-8.");

    public int AddVertex(long name)
    {
        Demand(_vertices < MostVertices);
        return _vertices++;
    }

    public void AddEdge(int source, int target, double weight)
    {
        if ((uint)source >= _vertices || (uint)target >= _vertices || !double.IsFinite(weight) || weight < 0)
        {
            throw new InvalidOperationException($"The edge from {source} to {target} of weight {weight} is not sound.");
        }
    }

    /// <summary>The low five bits choose a format, and the others the weights and the header. 0 is no flag.</summary>
    private static ReadingHints HintsOf(byte flags) => new()
    {
        Format = GraphFormats.ReadableNames.ElementAtOrDefault((flags & 31) - 1),
        Unweighted = (flags & 32) != 0,
        Header = flags >> 6 == 1 ? true : flags >> 6 == 2 ? false : null,
        SourceColumn = flags >> 6 == 3 ? "2" : null,
    };

    private static void Demand(bool fits)
    {
        if (!fits)
        {
            throw new InputException("The file is too large to be fuzzed.", overLimit: true);
        }
    }
}
