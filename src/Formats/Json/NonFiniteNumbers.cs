using System.Text;
using System.Text.Json;

namespace Coterie.Formats.Json;

/// <summary>Makes JSON of Python's <c>NaN</c>, <c>Infinity</c> and <c>-Infinity</c>, by putting them in quotes as they stream by.</summary>
internal sealed class NonFiniteNumbers(Stream text) : ForwardStream
{
    /// <summary>How <c>NaN</c> comes out: as that text, but in a spelling that tells it from a string of the file.</summary>
    private const string NotANumber = "\"\\u004EaN\"";

    private static readonly byte[][] Spellings = ["NaN"u8.ToArray(), "Infinity"u8.ToArray(), "-Infinity"u8.ToArray()];

    private readonly byte[] _input = new byte[16 << 10];
    private int _start;
    private int _end;
    private ReadOnlyMemory<byte> _ready;
    private Place _place;

    private enum Place
    {
        Outside,
        InString,
        InLineComment,
        InBlockComment,
    }

    public static bool WasNaN(JsonElement text) => text.ValueEquals("NaN"u8) && text.GetRawText() == NotANumber;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_ready.IsEmpty)
        {
            _ready = TakePiece();
        }

        int length = Math.Min(count, _ready.Length);
        _ready.Span[..length].CopyTo(buffer.AsSpan(offset));
        _ready = _ready[length..];
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            text.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>The bytes up to the next such word, or that word in quotes. Empty at the end.</summary>
    private ReadOnlyMemory<byte> TakePiece()
    {
        int longest = Spellings[^1].Length;
        if (_end - _start <= longest)
        {
            int kept = _end - _start;
            _input.AsSpan(_start, kept).CopyTo(_input);
            _start = 0;
            _end = kept + text.ReadAtLeast(_input.AsSpan(kept), _input.Length - kept, throwOnEndOfStream: false);
        }

        // Unless the file ends here, the last bytes wait, since they may be the start of a word.
        int first = _start;
        int limit = _end == _input.Length ? _end - longest : _end;
        while (_start < limit)
        {
            ReadOnlySpan<byte> rest = _input.AsSpan(_start.._end);
            if (_place == Place.Outside && rest[0] is (byte)'N' or (byte)'I' or (byte)'-' && WordAt(rest) is { } word)
            {
                if (_start > first)
                {
                    break;
                }

                _start += word.Length;
                return word == Spellings[0] ? Encoding.ASCII.GetBytes(NotANumber) : (byte[])[(byte)'"', .. word, (byte)'"'];
            }

            _start += Step(rest);
        }

        return _input.AsMemory(first.._start);
    }

    private static byte[]? WordAt(ReadOnlySpan<byte> rest)
    {
        foreach (byte[] word in Spellings)
        {
            if (rest.StartsWith(word))
            {
                return word;
            }
        }

        return null;
    }

    /// <returns>How many bytes it has passed.</returns>
    private int Step(ReadOnlySpan<byte> rest)
    {
        (_place, int length) = (_place, (char)rest[0], rest.Length > 1 ? (char)rest[1] : '\0') switch
        {
            (Place.Outside, '"', _) => (Place.InString, 1),
            (Place.Outside, '/', '/') => (Place.InLineComment, 2),
            (Place.Outside, '/', '*') => (Place.InBlockComment, 2),
            (Place.InString, '\\', not '\0') => (Place.InString, 2),
            (Place.InString, '"', _) or (Place.InLineComment, '\n', _) => (Place.Outside, 1),
            (Place.InBlockComment, '*', '/') => (Place.Outside, 2),
            _ => (_place, 1),
        };
        return length;
    }
}
