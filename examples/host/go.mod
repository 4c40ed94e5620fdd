module example.com/host

go 1.26.0

require github.com/buspak/sdk v0.0.0

require golang.org/x/text v0.44.0 // indirect

replace github.com/buspak/sdk => ../..
