package cases_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tarpit/tarpit/cases"
	"github.com/tarpit/tarpit/reustmann"
)

// A table with two inputs is read with types, and its cases go to an evaluator of whole words.
func Example() {
	file, err := cases.Parse([]byte("input1,input2,output1\n300,400,700\n5,-9,-4\n"), cases.Options{})
	if err != nil {
		log.Fatal(err)
	}
	all, err := file.Words(file.Width(), 0)
	if err != nil {
		log.Fatal(err)
	}
	evaluator, err := reustmann.NewWordEvaluator(all, reustmann.EvalOptions{Rank: reustmann.Rank{Width: file.Width()}})
	if err != nil {
		log.Fatal(err)
	}
	add, err := reustmann.Parse([]byte("II+OH"), reustmann.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	score, err := evaluator.Score(context.Background(), add.Words())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Types(), "passed", score.Passed, "of", file.Len())
	// Output: int,int:int passed 2 of 2
}

func ExampleFile_Cases() {
	file, err := cases.Parse([]byte(`{"input1":[1,-2],"input2":7,"output1":true}`), cases.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range file.Cases() {
		fmt.Println(file.Types(), c.Input, c.Output)
	}
	// Output: ints,int:bool [2 1 -2 7] [1]
}
