using System.Collections.Frozen;

namespace SymNmf.Text;

/// <summary>
/// Joins a small letter and its accent as Unicode's form C does, for Latin, Greek, Cyrillic, kana and Hangul. The
/// runtime's normalisation allocates, and does nothing under invariant globalisation, so words would differ by host.
/// </summary>
internal static class Composition
{
    // From the Unicode Character Database: a mark, then pairs of a letter and that letter with the mark.
    private static readonly string[] Rows =
    [
        "\u0300aàeèiìnǹoòuùwẁyỳâầêềôồüǜăằēḕōṑơờưừαὰεὲηὴιὶοὸυὺωὼϊῒϋῢеѐиѝἀἂἁἃἐἒἑἓἠἢἡἣἰἲἱἳὀὂὁὃὐὒὑὓὠὢὡὣ",
        "\u0301aácćeégǵiíkḱlĺmḿnńoópṕrŕsśuúwẃyýzźâấåǻæǽçḉêếïḯôốõṍøǿüǘăắēḗōṓũṹơớưứαάεέηήιίοόυύωώϊΐϋΰϒϓгѓ",
        "\u0301кќἀἄἁἅἐἔἑἕἠἤἡἥἰἴἱἵὀὄὁὅὐὔὑὕὠὤὡὥ",
        "\u0302aâcĉeêgĝhĥiîjĵoôsŝuûwŵyŷzẑạậẹệọộ",
        "\u0303aãeẽiĩnñoõuũvṽyỹâẫêễôỗăẵơỡưữ",
        "\u0304aāeēgḡiīoōuūyȳäǟæǣõȭöȫüǖǫǭȧǡȯȱαᾱιῑυῡиӣуӯḷḹṛṝ",
        "\u0306aăeĕgğiĭoŏuŭȩḝαᾰιῐυῠаӑеӗжӂийуўạặ",
        "\u0307aȧbḃcċdḋeėfḟgġhḣmṁnṅoȯpṗrṙsṡtṫwẇxẋyẏzżśṥšṧſẛṣṩ",
        "\u0308aäeëhḧiïoötẗuüwẅxẍyÿõṏūṻιϊυϋϒϔаӓеёжӝзӟиӥоӧуӱчӵыӹэӭіїәӛөӫ",
        "\u0309aảeẻiỉoỏuủyỷâẩêểôổăẳơởưử",
        "\u030Aaåuůwẘyẙ",
        "\u030Boőuűуӳ",
        "\u030Caǎcčdďeěgǧhȟiǐjǰkǩlľnňoǒrřsštťuǔzžüǚʒǯ",
        "\u030Faȁeȅiȉoȍrȑuȕѵѷ",
        "\u0311aȃeȇiȋoȏrȓuȗ",
        "\u0313αἀεἐηἠιἰοὀρῤυὐωὠ",
        "\u0314αἁεἑηἡιἱοὁρῥυὑωὡ",
        "\u031Boơuư",
        "\u0323aạbḅdḍeẹhḥiịkḳlḷmṃnṇoọrṛsṣtṭuụvṿwẉyỵzẓơợưự",
        "\u0324uṳ",
        "\u0325aḁ",
        "\u0326sștț",
        "\u0327cçdḑeȩgģhḩkķlļnņrŗsştţ",
        "\u0328aąeęiįoǫuų",
        "\u032Ddḓeḙlḽnṋtṱuṷ",
        "\u032Ehḫ",
        "\u0330eḛiḭuṵ",
        "\u0331bḇdḏhẖkḵlḻnṉrṟtṯzẕ",
        "\u0342αᾶηῆιῖυῦωῶϊῗϋῧἀἆἁἇἠἦἡἧἰἶἱἷὐὖὑὗὠὦὡὧ",
        "\u0345άᾴήῄαᾳηῃωῳώῴἀᾀἁᾁἂᾂἃᾃἄᾄἅᾅἆᾆἇᾇἠᾐἡᾑἢᾒἣᾓἤᾔἥᾕἦᾖἧᾗὠᾠὡᾡὢᾢὣᾣὤᾤὥᾥὦᾦὧᾧὰᾲὴῂὼῲᾶᾷῆῇῶῷ",
        "\u3099うゔかがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼゝゞウヴカガ",
        "\u3099キギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブヘベホボワヷヰヸヱヹヲヺヽヾ",
        "\u309Aはぱひぴふぷへぺほぽハパヒピフプヘペホポ",
    ];

    private static readonly FrozenDictionary<int, char> Joined = Rows
        .SelectMany(row => row[1..].Chunk(2).Select(pair => KeyValuePair.Create(pair[0] << 16 | row[0], pair[1])))
        .ToFrozenDictionary();

    /// <summary>The one character for both, or 0.</summary>
    public static char Join(char first, char second) => (first, second) switch
    {
        ( >= '\u1100' and <= '\u1112', >= '\u1161' and <= '\u1175') =>
            (char)(0xAC00 + ((first - 0x1100) * 21 + second - 0x1161) * 28),
        ( >= '\uAC00' and <= '\uD7A3', >= '\u11A8' and <= '\u11C2') when (first - 0xAC00) % 28 == 0 =>
            (char)(first + second - 0x11A7),

        // The lower case of İ is an i with a second dot.
        ('i', '\u0307') => 'i',
        (_, >= '\u0300' and <= '\u036F' or '\u3099' or '\u309A') => Joined.GetValueOrDefault(first << 16 | second),
        _ => default,
    };
}
