module honeysuckle/bench

go 1.19
