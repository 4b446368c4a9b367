package handin

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// An owner is whom the name of a file or folder in a download points to.
type owner struct {
	system   string // "Canvas" or "Moodle"
	name, id string
	late     bool
	upload   int64  // Canvas's number for the file, which rises with time
	ownName  string // what the student called the file
}

// moodleMark stands in every name that Moodle makes, in any language.
const moodleMark = "_assignsubmission_"

// moodleOwner reads NAME_ID_assignsubmission_KIND, to which Moodle may add "_" or "_FILENAME". The default group has no ID.
func moodleOwner(name string) (owner, bool) {
	who, rest, found := strings.Cut(name, moodleMark)
	o := owner{system: "Moodle", name: who}
	if i := strings.LastIndexByte(who, '_'); i >= 0 && text.IsDigits(who[i+1:]) {
		o.name = who[:i]
		o.id = who[i+1:]
	}
	o.name = cmp.Or(strings.TrimSpace(strings.ReplaceAll(o.name, "_", " ")), o.id)
	_, o.ownName, _ = strings.Cut(rest, "_")
	return o, found
}

// canvasNames reads the names that Canvas gives to files.
type canvasNames []*regexp.Regexp

func newCanvasNames() canvasNames {
	const late = `(?P<late>(?:LATE|late)_)?`
	const file = `_(?:(?P<upload>\d+)_(?P<own>.*)|(?P<own>(?:text|link)\.html))$`
	return canvasNames{
		regexp.MustCompile(`(?s)^` + late + `(?P<name>anon)_(?P<id>[0-9A-Za-z]{5})` + file),
		regexp.MustCompile(`(?s)^(?P<name>\D+)(?P<id>\d+)_question_\d+` + file),                         // a file in answer to a quiz
		regexp.MustCompile(`(?s)^(?P<name>\D*(?i:group|team)_\d\d?)_` + late + `(?P<id>\d{3,})` + file), // the 3 in team_3 is no ID
		regexp.MustCompile(`(?s)^(?P<name>.*?)_` + late + `(?P<id>\d+)` + file),
	}
}

func (patterns canvasNames) owner(name string) (owner, bool) {
	for _, pattern := range patterns {
		match := pattern.FindStringSubmatch(name)
		if match == nil {
			continue
		}
		part := map[string]string{}
		for i, group := range pattern.SubexpNames() {
			part[group] += match[i]
		}
		upload, _ := strconv.ParseInt(part["upload"], 10, 64)
		return owner{"Canvas", cmp.Or(part["name"], part["id"]), part["id"], part["late"] != "", upload, part["own"]}, true
	}
	return owner{}, false
}

// ownerOf looks through a path for a name that Moodle or Canvas has made. People's own names
// can look like Canvas's, as sum_1_2_final.rgo does, so inside a folder those count only if deep is set.
func (patterns canvasNames) ownerOf(path string, deep bool) (owner, bool) {
	parts := strings.Split(path, "/")
	for i, part := range parts {
		if o, ok := moodleOwner(part); ok {
			o.ownName = strings.Join(append([]string{o.ownName}, parts[i+1:]...), "/")
			return o, true
		}
	}
	for i := len(parts) - 1; i >= 0 && (deep || len(parts) == 1); i-- {
		if o, ok := patterns.owner(parts[i]); ok {
			o.ownName = strings.Join(append([]string{o.ownName}, parts[i+1:]...), "/")
			return o, true
		}
	}
	return owner{}, false
}

// isDownload reports whether Canvas or Moodle seems to have named most of some files.
func (patterns canvasNames) isDownload(files []File) bool {
	named, others := 0, 0
	for _, f := range files {
		if _, ok := patterns.ownerOf(f.Path, true); ok {
			named++
		} else if !f.isFolder() {
			others++
		}
	}
	// If several folders all hold a sum_1_2_final.rgo, it is the folders that are the students.
	if named > 1 && patterns.countOwners(files) == 1 && commonFolder(files) == "" && strings.Contains(files[0].Path, "/") {
		return strings.Contains(files[0].Path, moodleMark)
	}
	return named > 0 && named >= others
}

// countOwners returns the number of students that Canvas or Moodle seems to have named in some files.
func (patterns canvasNames) countOwners(files []File) int {
	owners := map[string]bool{}
	for _, f := range files {
		if o, ok := patterns.ownerOf(f.Path, true); ok {
			owners[o.name+" "+o.id] = true
		}
	}
	return len(owners)
}

// commonFolder returns the outermost folder of some files, with its "/", if they all have the same.
func commonFolder(files []File) string {
	common := ""
	for _, f := range files {
		folder, _, inFolder := strings.Cut(f.Path, "/")
		if !inFolder || common != "" && common != folder+"/" {
			return ""
		}
		common = folder + "/"
	}
	return common
}
