using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Coterie.Formats.Text;

/// <summary>One pass over a file, as lines of valid UTF-8. A line ends with LF, CRLF or a bare CR.</summary>
internal sealed class LineReader(InputFile file) : IDisposable
{
    public const int LongestFastInteger = 9;

    private const byte DosEndOfFile = 0x1A;

    private readonly Stream _text = file.OpenText();
    private byte[] _buffer = new byte[file.BufferLength(64 << 10)];
    private int _start;
    private int _end;
    private bool _drained;
    private bool _bufferIsPlain;
    private bool _afterCarriageReturn;
    private (long Line, bool IsUtf8)? _firstBeyondAscii;

    /// <summary>Counts from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Good until the next line is read.</summary>
    public ArraySegment<byte> Line { get; private set; }

    private ReadOnlySpan<byte> Unread => _buffer.AsSpan(_start, _end - _start);

    public bool Next()
    {
        if (_afterCarriageReturn && (_start < _end || Fill()) && _buffer[_start] == '\n')
        {
            _start++;
        }

        int length = IndexOfLineEnd();
        while (length < 0)
        {
            CheckLength(_end - _start);
            if (Fill())
            {
                length = IndexOfLineEnd();
                continue;
            }

            // The last line needs no line end.
            length = Unread.TrimEnd(DosEndOfFile).Length;
            if (length == 0)
            {
                return false;
            }
        }

        CheckLength(length);
        Number++;
        Line = new(_buffer, _start, length);
        _afterCarriageReturn = _start + length < _end && _buffer[_start + length] == '\r';
        _start = Math.Min(_end, _start + length + 1);
        if (!_bufferIsPlain)
        {
            Decode();
        }

        return true;
    }

    /// <summary>
    /// The fast path for plain lists: takes the next line only if it is two short integers without leading zeros
    /// and one separator, and lies whole in the buffer.
    /// </summary>
    public bool TryTakeIntegerPair(byte separator, out int first, out int second)
    {
        ReadOnlySpan<byte> rest = Unread;
        int position = _afterCarriageReturn && rest is [(byte)'\n', ..] ? 1 : 0;
        second = 0;
        if (!TryTakeInteger(rest, ref position, out first) || rest[position] != separator)
        {
            return false;
        }

        position++;
        if (!TryTakeInteger(rest, ref position, out second) || rest[position] is not ((byte)'\n' or (byte)'\r'))
        {
            return false;
        }

        _afterCarriageReturn = rest[position] == '\r';
        _start += position + 1;
        Number++;
        return true;
    }

    public void Dispose() => _text.Dispose();

    /// <summary>Succeeds only if another byte follows the digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryTakeInteger(ReadOnlySpan<byte> text, ref int position, out int value)
    {
        int start = position;
        int end = start;
        int sum = 0;
        while (end < text.Length && char.IsAsciiDigit((char)text[end]))
        {
            sum = (10 * sum) + text[end] - '0';
            end++;
        }

        position = end;
        value = sum;
        return end - start is > 0 and <= LongestFastInteger && end < text.Length && (text[start] != '0' || end - start == 1);
    }

    private int IndexOfLineEnd() => Unread.IndexOfAny((byte)'\n', (byte)'\r');

    private void CheckLength(int length)
    {
        if (length > file.Limits.LineBytes)
        {
            throw file.ErrorAt(Number + 1, $"it is longer than the limit --max-line of {file.Limits.LineBytes} bytes", overLimit: true);
        }
    }

    private bool Fill()
    {
        if (_drained)
        {
            return false;
        }

        int kept = _end - _start;
        file.KeepBriefly((long)InputFile.BytesPerByteOfLine * kept);
        byte[] target = kept == _buffer.Length ? new byte[Math.Min(2L * kept, Array.MaxLength)] : _buffer;
        _buffer.AsSpan(_start, kept).CopyTo(target);
        int read = _text.ReadAtLeast(target.AsSpan(kept), target.Length - kept, throwOnEndOfStream: false);
        _buffer = target;
        _start = 0;
        _end = kept + read;
        _drained = read == 0;
        _bufferIsPlain = !_buffer.AsSpan(0, _end).ContainsAnyExceptInRange((byte)1, (byte)127);
        return read > 0;
    }

    /// <summary>The first line that goes beyond ASCII decides between UTF-8 and Windows-1252, and the others must agree.</summary>
    private void Decode()
    {
        // Files that were joined end to end have a byte-order mark at each seam.
        Line = Line.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Line[3..] : Line;
        if (Line.AsSpan().Contains((byte)0))
        {
            throw file.ErrorAt(Number, "it holds a zero byte, so this is not a text file");
        }

        if (Ascii.IsValid(Line))
        {
            return;
        }

        bool isUtf8 = Utf8.IsValid(Line);
        _firstBeyondAscii ??= (Number, isUtf8);
        if (_firstBeyondAscii.Value.IsUtf8 != isUtf8)
        {
            throw file.ErrorAt(Number, $"its encoding is not that of line {_firstBeyondAscii.Value.Line}; save the whole file as UTF-8");
        }

        if (!isUtf8)
        {
            file.Note("The text is not UTF-8, so it was read as Windows-1252. If names look wrong, save the file as UTF-8.");
            Line = FromWindows1252(Line);
        }
    }

    /// <summary>A method of its own, so that the code pages are loaded only for a file that needs them.</summary>
    private static byte[] FromWindows1252(ReadOnlySpan<byte> line) =>
        Encoding.UTF8.GetBytes(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(line));
}
