#include "ruta/io/input/workbook/workbook.hpp"

#include "scratch.hpp"
#include "zipped.hpp"

namespace ruta::testing {
namespace {

std::string text_of(const std::string& bytes) {
  const std::optional<io::Text> text = io::Workbook("book", bytes, '.').text(0, nullptr);
  return text ? std::string(text->all().text) : "";
}

TEST(Workbook, ASheetBecomesATableWithALineForEachRow) {
  EXPECT_EQ(
      text_of(workbook_of(
          R"(<x:row r="2"><x:c r="B2" t="s"><x:v>1</x:v></x:c><c t="inlineStr"><is><t>a,"b"</t></is></c></x:row>
                   <row><c><f>1+1</f><v>0.30000000000000004</v></c><c><v>1.234</v></c><c t="b"><v>1</v></c>
                        <c t="e"><v>#N/A</v></c><c t="str"><f>A1</f><v>x</v></c></row>
                   <mergeCell ref="G2:G3"/><row r="2"><c r="G2" t="s"><v>0</v></c></row>)",
          "<si><t>one_x000D_two</t></si><si><r><t>ri</t></r><r><t>ch</t></r><rPh><t>aid</t></rPh></"
          "si>")),
      "\n,rich,\"a,\"\"b\"\"\",,,,one two\n0.3,1.2340,TRUE,#N/A,x,,one two");
}

TEST(Workbook, FormatsTellTimesFromNumbers) {
  const std::vector<std::array<std::string, 3>> cases{
      {"h:mm AM/PM", "0.5625", "13:30"},
      {"[h]:mm", "1.0625", "25:30"},
      {"mm:ss", "0.003472222", "00:05:00"},
      {"yyyy\\-mm\\-dd\\ hh:mm", "46083.375", "2026-03-02 09:00"},
      {"[$-409]d/m/yy;@", "46083", "2026-03-02"},
      {"0 &quot;days&quot;", "3", "3 days"},
      {"[Red]0.0\\h", "2.5", "2.5 h"},
      {"00000", "930", "00930"},
      {"General", "7", "7"}};
  for (const auto& [code, value, text] : cases) {
    EXPECT_EQ(
        text_of(workbook_of(R"(<row><c s="1"><v>)" + value + "</v></c></row>", "",
                            R"(<numFmts><numFmt numFmtId="164" formatCode=")" + code +
                                R"("/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs>)")),
        text);
  }
}

TEST(Workbook, DamageIsRefusedByItsCause) {
  const auto fault = [](const std::string& bytes) { return refusal_of([&] { text_of(bytes); }); };
  const std::string good = workbook_of("<row><c><v>1</v></c></row>");
  EXPECT_THAT(fault(good.substr(0, good.size() / 2)),
              HasSubstr("book: the workbook is damaged or cut short"));
  EXPECT_THAT(fault(with(good, "<v>1", "<v>2")), HasSubstr("CRC"));
  EXPECT_THAT(fault(zipped({{"a.csv", "id"}})), HasSubstr("no .xlsx workbook"));
  EXPECT_THAT(fault(zipped({{"_rels/.rels", "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"}})),
              HasSubstr("DOCTYPE"));
  EXPECT_THAT(fault(workbook_of("<row>")), HasSubstr("mismatched tag"));
  EXPECT_THAT(fault(workbook_of(R"(<row><c t="s"><v>3</v></c></row>)")),
              HasSubstr("names a string"));
  EXPECT_THAT(fault(workbook_of(R"(<row><c r="ZZZZZZZZZ1"/></row>)")),
              HasSubstr("beyond the last"));
}

}  // namespace
}  // namespace ruta::testing
