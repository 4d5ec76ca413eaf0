using System.Net;
using System.Text;
using Coterie.Formats.Text;

namespace Coterie.Formats.Gml;

internal enum GmlToken
{
    End,
    Open,
    Close,
    Word,
    Quoted,
}

/// <summary>The words, quoted texts and brackets of a GML file, one at a time.</summary>
internal sealed class GmlTokenizer(InputFile file) : IDisposable
{
    private readonly LineReader _lines = new(file);
    private int _position;

    /// <summary>The line on which the last token ends.</summary>
    public long Line => _lines.Number;

    private ReadOnlySpan<byte> Rest => _lines.Line.AsSpan(_position);

    public GmlToken Next(out string text)
    {
        text = "";
        while (Rest.TrimStart(" \t"u8) is [] or [(byte)'#', ..])
        {
            if (!_lines.Next())
            {
                return GmlToken.End;
            }

            _position = 0;
        }

        _position += Rest.IndexOfAnyExcept(" \t"u8);
        switch (Rest[0])
        {
            case (byte)'"':
                text = ReadQuoted();
                return GmlToken.Quoted;
            case (byte)'[':
                text = Take(1);
                return GmlToken.Open;
            case (byte)']':
                text = Take(1);
                return GmlToken.Close;
            default:
                int end = Rest.IndexOfAny(" \t[]\""u8);
                text = Take(end >= 0 ? end : Rest.Length);
                return GmlToken.Word;
        }
    }

    public void Dispose() => _lines.Dispose();

    private string Take(int length)
    {
        string text = Encoding.UTF8.GetString(Rest[..length]);
        _position += length;
        return text;
    }

    private string ReadQuoted()
    {
        long opened = Line;
        StringBuilder text = new();
        _position++;
        while (!Rest.Contains((byte)'"'))
        {
            text.Append(Take(Rest.Length)).Append('\n');
            file.KeepBriefly((long)InputFile.BytesPerByteOfLine * text.Length);
            if (text.Length > file.Limits.LineBytes || !_lines.Next())
            {
                throw file.ErrorAt(opened, "it opens a quote that is not closed");
            }

            _position = 0;
        }

        text.Append(Take(Rest.IndexOf((byte)'"')));
        _position++;
        return WebUtility.HtmlDecode(text.ToString());
    }
}
