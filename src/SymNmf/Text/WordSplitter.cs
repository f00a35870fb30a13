using System.Globalization;
using System.Text;

namespace SymNmf.Text;

/// <summary>
/// The words of a text in folded case, after the word boundaries of Unicode's annex 29. Scripts without spaces give
/// each pair of neighbouring characters instead. Saved models hold such words, so the rules are part of their format.
/// </summary>
internal ref struct WordSplitter(ReadOnlySpan<char> text, Span<char> buffer)
{
    /// <summary>Room for the longest word, and for the most that one more character can add.</summary>
    public const int BufferLength = LongestWord + 4;

    // The rest of a longer word is dropped.
    private const int LongestWord = 64;

    private readonly ReadOnlySpan<char> text = text;
    private readonly Span<char> buffer = buffer;
    private int position;
    private int length;

    // Whether the character at the position was the second of the last pair.
    private bool isPaired;

    private enum Sort { Other, Letter, Digit, Unspaced, Mark, Invisible }

    public readonly ReadOnlySpan<char> Current => buffer[..length];

    [MethodImpl(Jit.Hot)]
    public bool MoveNext()
    {
        while (position < text.Length)
        {
            length = 0;
            switch (SortAt(position, out _, out int size))
            {
                case Sort.Letter or Sort.Digit:
                    TakeWord();

                    // A lone letter or digit of ASCII is an article, an initial or a list's number.
                    if (length > 1 || !char.IsAscii(buffer[0]))
                        return true;
                    break;
                case Sort.Unspaced when TakePair():
                    return true;
                case Sort.Unspaced:
                    break;
                default:
                    position += size;
                    break;
            }
        }

        return false;
    }

    [MethodImpl(Jit.Hot)]
    private void TakeWord()
    {
        for (Sort last = Sort.Other; position < text.Length;)
        {
            char next = text[position];
            if (char.IsAsciiLetter(next) && length < LongestWord)
            {
                (buffer[length++], last) = ((char)(next | 0x20), Sort.Letter);
                position++;
                continue;
            }

            Sort sort = SortAt(position, out Rune rune, out int size);
            if (sort == Sort.Unspaced || (sort == Sort.Other && !Joins(last, next, position + size)))
                return;
            if (sort != Sort.Invisible)
                Append(rune);
            last = sort is Sort.Letter or Sort.Digit ? sort : last;
            position += size;
        }
    }

    /// <summary>Punctuation stays inside "don't", "3.14" and "max_size".</summary>
    private readonly bool Joins(Sort last, char mark, int following)
    {
        if (mark is not ('\'' or '’' or '.' or ',' or '_') || following >= text.Length)
            return false;
        Sort next = SortAt(following, out _, out _);
        return mark == '_'
            ? next is Sort.Letter or Sort.Digit
            : next == last && (mark is '.' or ',') == (last == Sort.Digit);
    }

    /// <summary>A character that stands alone is a word, and the last of a longer run has been used already.</summary>
    private bool TakePair()
    {
        bool wasPaired = isPaired;
        position = TakeCharacter(position);
        isPaired = position < text.Length && SortAt(position, out _, out _) == Sort.Unspaced;
        if (isPaired)
            TakeCharacter(position);
        return isPaired || !wasPaired;
    }

    /// <summary>Appends a character with its marks, and returns where the next starts.</summary>
    private int TakeCharacter(int start)
    {
        for (int place = start; place < text.Length;)
        {
            Sort sort = SortAt(place, out Rune rune, out int size);
            if (place > start && sort is not (Sort.Mark or Sort.Invisible))
                return place;
            if (sort != Sort.Invisible)
                Append(rune);
            place += size;
        }

        return text.Length;
    }

    private void Append(Rune rune)
    {
        if (length >= LongestWord)
            return;
        string? folded = rune.Value switch
        {
            'ß' or 'ẞ' => "ss",
            'İ' => "i",
            'ς' => "σ",
            'ſ' => "s",
            'µ' => "μ",
            '’' => "'",
            'ﬀ' => "ff",
            'ﬁ' => "fi",
            'ﬂ' => "fl",
            'ﬃ' => "ffi",
            'ﬄ' => "ffl",
            _ => null,
        };
        if (folded is not null)
        {
            folded.CopyTo(buffer[length..]);
            length += folded.Length;
            return;
        }

        // Full-width forms of ASCII lie at a fixed distance from it.
        rune = Rune.ToLowerInvariant(rune.Value is >= 0xFF01 and <= 0xFF5E ? new(rune.Value - 0xFEE0) : rune);
        char joined = length > 0 && rune.IsBmp ? Composition.Join(buffer[length - 1], (char)rune.Value) : default;
        if (joined != default)
            buffer[length - 1] = joined;
        else
            length += rune.EncodeToUtf16(buffer[length..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Sort SortAt(int place, out Rune rune, out int size)
    {
        char first = text[place];
        if (char.IsAscii(first))
        {
            (rune, size) = (new(first), 1);
            return char.IsAsciiLetter(first) ? Sort.Letter : char.IsAsciiDigit(first) ? Sort.Digit : Sort.Other;
        }

        Rune.DecodeFromUtf16(text[place..], out rune, out size);
        return SortOf(rune);
    }

    private static Sort SortOf(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        <= UnicodeCategory.OtherLetter or UnicodeCategory.LetterNumber =>
            IsUnspaced(rune.Value) ? Sort.Unspaced : Sort.Letter,
        UnicodeCategory.DecimalDigitNumber => Sort.Digit,

        // Variation selectors only choose a glyph, and the zero-width space parts words.
        _ when rune.Value is >= 0xFE00 and <= 0xFE0F or >= 0xE0100 and <= 0xE01EF => Sort.Invisible,
        <= UnicodeCategory.EnclosingMark => Sort.Mark,
        UnicodeCategory.Format when rune.Value != 0x200B => Sort.Invisible,
        _ => Sort.Other,
    };

    private static bool IsUnspaced(int code) => code
        is >= 0x0E00 and <= 0x0EFF // Thai, Lao
        or >= 0x1000 and <= 0x109F // Myanmar
        or >= 0x1780 and <= 0x17FF // Khmer
        or >= 0x3005 and <= 0x312F or >= 0x31F0 and <= 0x31FF or >= 0xFF66 and <= 0xFF9F // Kana, Bopomofo
        or >= 0x3400 and <= 0xA48F or >= 0xF900 and <= 0xFAFF or >= 0x20000 and <= 0x3FFFF; // Han, Yi
}
