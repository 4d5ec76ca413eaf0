using System.Collections.Frozen;
using System.Globalization;
using System.Text;
using Coterie.Formats.Text;

namespace Coterie.Engine.Names;

/// <summary>
/// Takes the case, the accents and the spaces out of names, so that they match what people type.
/// The runtime's own normalisation needs ICU, which Coterie does not load. The explorer's plots fold alike, in state/matching.ts.
/// </summary>
internal sealed class NameFolding
{
    /// <summary>Each word is a plain letter, and then the letters that become it.</summary>
    private const string Families =
        "aàáâãäåāăąǎǟǡǻȁȃȧḁạảấầẩẫậắằẳẵặ bḃḅḇ cçćĉċčḉ dďḋḍḏḑḓđð eèéêëēĕėęěȅȇȩḕḗḙḛḝẹẻẽếềểễệ fḟ gĝğġģǧǵḡ hĥȟḣḥḧḩḫẖħ "
        + "iìíîïĩīĭįǐȉȋḭḯỉịıİ jĵǰ kķǩḱḳḵ lĺļľḷḹḻḽł mḿṁṃ nñńņňǹṅṇṉṋ oòóôõöōŏőơǒǫǭȍȏȫȭȯȱṍṏṑṓọỏốồổỗộớờởỡợøǿ pṕṗ rŕŗřȑȓṙṛṝṟ "
        + "sśŝşšșṡṣṥṧṩ tţťțṫṭṯṱẗ uùúûüũūŭůűųưǔǖǘǚǜȕȗṳṵṷṹṻụủứừửữự vṽṿ wŵẁẃẅẇẉẘ xẋẍ yýÿŷȳẏẙỳỵỷỹ zźżžẑẓẕ "
        + "αά εέ ηή ιΐίϊ οό σς υΰϋύ ωώ аӑӓ гѓ еѐёӗ жӂӝ зӟ ийѝӣӥ кќ оӧ уўӯӱӳ чӵ ыӹ эӭ ії";

    private const int FullWidthOffset = 'Ａ' - 'A';

    private static readonly FrozenDictionary<char, string> Plain = Families.Split(' ')
        .SelectMany(family => family[1..], (family, letter) => KeyValuePair.Create(letter, family[..1]))
        .Concat([new('ß', "ss"), new('æ', "ae"), new('œ', "oe")])
        .ToFrozenDictionary();

    private char[] _folded = new char[64];

    /// <summary>The answer is good until the next call.</summary>
    /// <param name="name">In UTF-8.</param>
    public ReadOnlySpan<char> Fold(ReadOnlySpan<byte> name)
    {
        // No letter becomes more characters than it has bytes.
        _folded = name.Length > _folded.Length ? new char[name.Length] : _folded;
        return _folded.AsSpan(0, Ascii.IsValid(name) ? FoldAscii(name) : FoldText(Accents.Compose(Encoding.UTF8.GetString(name))));
    }

    private static bool IsLeftOut(char letter) =>
        char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format;

    private int FoldAscii(ReadOnlySpan<byte> name)
    {
        int length = 0;
        foreach (char letter in name)
        {
            if (!char.IsWhiteSpace(letter))
            {
                _folded[length++] = char.IsAsciiLetterUpper(letter) ? (char)(letter + ('a' - 'A')) : letter;
            }
        }

        return length;
    }

    private int FoldText(string name)
    {
        int length = 0;
        foreach (char written in name)
        {
            char letter = char.ToLowerInvariant(written is >= '！' and <= '～' ? (char)(written - FullWidthOffset) : written);
            if (Plain.TryGetValue(letter, out string? plain))
            {
                plain.CopyTo(_folded.AsSpan(length));
                length += plain.Length;
            }
            else if (!IsLeftOut(letter))
            {
                _folded[length++] = letter;
            }
        }

        return length;
    }
}
