using System.Text;
using Coterie.Formats.Text;

namespace Coterie.Formats.Dot;

/// <summary>The words of a DOT file, one at a time. An edge operator is the mark <c>-</c>.</summary>
internal sealed class DotTokens(InputFile file) : IDisposable
{
    public const char End = '\0';
    public const char Word = 'w';
    public const char Quoted = '"';

    private readonly LineReader _lines = new(file);
    private string _line = "";
    private int _position;

    /// <summary>One of the constants, or the mark itself.</summary>
    public char Kind { get; private set; }

    public string Text { get; private set; } = "";

    public long Line { get; private set; }

    public bool IsKeyword(string keyword) => Kind == Word && Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public void Advance()
    {
        SkipBlanks();
        (Line, int start) = (_lines.Number, _position);
        char first = Take();
        if (first is '"' or '<')
        {
            (Kind, Text) = (Quoted, first == '"' ? ReadQuoted() : ReadHtml());
            return;
        }

        bool isEdge = first == '-' && Peek() is '-' or '>';
        Kind = !isEdge && (IsWordPart(first) || first == '-') ? Word : first;
        _position += isEdge ? 1 : 0;
        while (Kind == Word && IsWordPart(Peek()))
        {
            _position++;
        }

        Text = first == End ? "the end of the file" : _line[start.._position];
    }

    public void Dispose() => _lines.Dispose();

    private static bool IsWordPart(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' or > '\x7F';

    private char Peek()
    {
        if (_position == _line.Length && _lines.Next())
        {
            (_line, _position) = (Encoding.UTF8.GetString(_lines.Line) + "\n", 0);
        }

        return _position < _line.Length ? _line[_position] : End;
    }

    private char Take() => Peek() == End ? End : _line[_position++];

    private void SkipBlanks()
    {
        while (Peek() != End)
        {
            ReadOnlySpan<char> rest = _line.AsSpan(_position);
            if (rest is ['#', ..] or ['/', '/', ..])
            {
                _position = _line.Length;
            }
            else if (rest is ['/', '*', ..])
            {
                (Line, _position) = (_lines.Number, _position + 2);
                while (TakeInside("a comment", 0) != '*' || Peek() != '/')
                {
                }

                _position++;
            }
            else if (rest[0] is ' ' or '\t' or '\n' or '\f')
            {
                _position++;
            }
            else
            {
                return;
            }
        }
    }

    private char TakeInside(string what, int length)
    {
        file.KeepBriefly((long)InputFile.BytesPerByteOfLine * length);
        return Peek() == End || length > file.Limits.LineBytes ? throw file.ErrorAt(Line, $"it opens {what} that is not closed") : Take();
    }

    /// <summary>Only <c>\"</c> and a backslash at the end of a line mean anything here; a pair of backslashes stays a pair.</summary>
    private string ReadQuoted()
    {
        StringBuilder text = new();
        for (char c; (c = TakeInside("a quote", text.Length)) != '"';)
        {
            _ = c != '\\' ? text.Append(c) : TakeInside("a quote", 0) switch { '"' => text.Append('"'), '\n' => text, var next => text.Append(c).Append(next) };
        }

        return text.ToString();
    }

    private string ReadHtml()
    {
        StringBuilder text = new();
        for (int depth = 1; depth > 0; depth += text[^1] == '<' ? 1 : text[^1] == '>' ? -1 : 0)
        {
            text.Append(TakeInside("a bracket", text.Length));
        }

        return text.ToString(0, text.Length - 1);
    }
}
